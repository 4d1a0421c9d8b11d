package main

import (
	"errors"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"unsafe"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/sys/windows"

	"flexz/internal/sample"
)

// stall starts a compression that waits for the end of its input.
func (d desk) stall(cmd *exec.Cmd) (input io.WriteCloser, temp string) {
	input, err := cmd.StdinPipe()
	require.NoError(d, err)
	require.NoError(d, cmd.Start())
	d.Cleanup(func() { _, _ = cmd.Process.Kill(), cmd.Wait() }) // in case the test fails first
	_, err = input.Write(sample.Words(1, 1<<20))                // more than a pipe holds, so work has begun
	require.NoError(d, err)
	temps, err := filepath.Glob(d.path(".flexz-*"))
	require.NoError(d, err)
	require.Len(d, temps, 1)
	return input, filepath.Base(temps[0])
}

// accessList returns the entries of a file's list in SDDL.
func (d desk) accessList(name string) string {
	descriptor, err := windows.GetNamedSecurityInfo(d.path(name), windows.SE_FILE_OBJECT, windows.DACL_SECURITY_INFORMATION)
	require.NoError(d, err)
	_, entries, _ := strings.Cut(descriptor.String(), "(")
	return "(" + entries
}

func (d desk) setAccessList(name, entries string) {
	descriptor, err := windows.SecurityDescriptorFromString("D:" + entries)
	require.NoError(d, err)
	list, _, err := descriptor.DACL()
	require.NoError(d, err)
	require.NoError(d, windows.SetNamedSecurityInfo(d.path(name), windows.SE_FILE_OBJECT,
		windows.DACL_SECURITY_INFORMATION|windows.PROTECTED_DACL_SECURITY_INFORMATION, nil, nil, list, nil))
}

// Wine keeps of a list only what a Unix mode can hold, so these tests go by one entry.
const everyoneReads = "(A;OICI;FRFX;;;WD)"

func (d desk) ownEntry() string {
	user, err := windows.GetCurrentProcessToken().GetTokenUser()
	require.NoError(d, err)
	return "(A;OICI;FA;;;" + user.User.Sid.String() + ")"
}

func (d desk) admitsEveryone(name string) bool { return strings.Contains(d.accessList(name), ";WD)") }

func TestAnOutputIsPrivateUntilItIsWhole(t *testing.T) {
	d := newDesk(t)
	d.setAccessList(".", d.ownEntry()+everyoneReads)
	d.write("usual", nil)
	require.True(t, d.admitsEveryone("usual"))
	cmd := d.command("-1", "-o", "piped")
	input, temp := d.stall(cmd)
	assert.False(t, d.admitsEveryone(temp))
	require.NoError(t, input.Close())
	require.NoError(t, cmd.Wait())
	assert.Equal(t, d.accessList("usual"), d.accessList("piped"))
}

// Wine adds the folder's entries even to a protected list, so the folder here admits
// nobody else.
func TestAnOutputTakesTheAccessListOfItsInput(t *testing.T) {
	d := newDesk(t)
	folder, err := windows.SecurityDescriptorFromString("D:P" + d.ownEntry())
	require.NoError(t, err)
	name := windows.StringToUTF16Ptr(d.path("private"))
	require.NoError(t, windows.CreateDirectory(name, &windows.SecurityAttributes{
		Length: uint32(unsafe.Sizeof(windows.SecurityAttributes{})), SecurityDescriptor: folder,
	}))
	d = desk{t, d.path("private")}
	for name, entries := range map[string]string{"secret": d.ownEntry(), "public": d.ownEntry() + everyoneReads} {
		d.write(name, prose)
		d.setAccessList(name, entries)
		d.ok(name)
		assert.Equal(t, name == "public", d.admitsEveryone(name+".flz"), name)
		d.pipe(prose, "-f", "-o", name)
		assert.Equal(t, name == "public", d.admitsEveryone(name), "with no input file, %s keeps its own", name)
	}
}

func TestANameTakenMeanwhileIsNotOverwritten(t *testing.T) {
	d := newDesk(t)
	cmd := d.command("-1", "-o", "out.flz")
	input, _ := d.stall(cmd)
	d.write("out.flz", []byte("precious"))
	require.NoError(t, input.Close())
	require.Error(t, cmd.Wait())
	d.has("out.flz")
	assert.Equal(t, "precious", string(d.read("out.flz")))
}

// interrupt delivers Ctrl-Break as a console does, by a thread that runs CtrlRoutine
// in the process. Under Wine the tests have no console.
func (d desk) interrupt(cmd *exec.Cmd) {
	process, err := windows.OpenProcess(windows.PROCESS_ALL_ACCESS, false, uint32(cmd.Process.Pid))
	require.NoError(d, err)
	routine := windows.NewLazySystemDLL("kernelbase.dll").NewProc("CtrlRoutine")
	start := windows.NewLazySystemDLL("kernel32.dll").NewProc("CreateRemoteThread")
	thread, _, err := start.Call(uintptr(process), 0, 0, routine.Addr(), windows.CTRL_BREAK_EVENT, 0, 0)
	require.NotZero(d, thread, err)
	require.NoError(d, errors.Join(windows.CloseHandle(windows.Handle(thread)), windows.CloseHandle(process)))
}

func TestAnInterruptLeavesNoPartialFile(t *testing.T) {
	d := newDesk(t)
	cmd := d.command("-1", "-o", "out.flz")
	d.stall(cmd)
	d.interrupt(cmd)
	require.Error(t, cmd.Wait())
	assert.Equal(t, windows.STATUS_CONTROL_C_EXIT, windows.NTStatus(cmd.ProcessState.ExitCode()))
	d.has()
}

func TestAClosedPipeEndsTheProcessQuietly(t *testing.T) {
	d := newDesk(t)
	d.write("a", prose)
	d.write("a.flz", d.pipe(prose))
	r, w, err := os.Pipe()
	require.NoError(t, err)
	require.NoError(t, r.Close())
	defer w.Close()
	for _, args := range []string{"-c a", "-dc a.flz", "-l a.flz"} {
		cmd := d.command(strings.Fields(args)...)
		cmd.Stdout = w
		_, stderr := d.finish(cmd, 1)
		assert.Empty(t, stderr, args)
	}
}
