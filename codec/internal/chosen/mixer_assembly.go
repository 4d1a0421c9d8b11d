//go:build (amd64 || arm64) && !purego && !noasm

package chosen

import "flexz/internal/cpu"

func (m *mixer) dot() int32 {
	if cpu.Portable {
		return m.dotGo()
	}
	return dotAssembly(m)
}

func (m *mixer) update(step, target int32) {
	if cpu.Portable {
		m.updateGo(step, target)
	} else {
		updateAssembly(m, step, target)
	}
}

//go:noescape
func dotAssembly(m *mixer) int32

//go:noescape
func updateAssembly(m *mixer, step, target int32)
