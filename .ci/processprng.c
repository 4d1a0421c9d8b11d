// Go's runtime takes its random bytes from ProcessPrng in bcryptprimitives.dll,
// which Wine 8 lacks. .ci/windows builds that library from this file.
#include <windows.h>
#include <ntsecapi.h>

__declspec(dllexport) BOOL WINAPI ProcessPrng(BYTE *buffer, SIZE_T size) {
	return size <= MAXDWORD && RtlGenRandom(buffer, (ULONG)size);
}
