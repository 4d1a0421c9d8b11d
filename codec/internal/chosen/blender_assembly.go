//go:build (amd64 || arm64) && !purego && !noasm

package chosen

import "flexz/internal/cpu"

func (m *blender) weigh() int32 {
	if cpu.Portable {
		return m.weighGo()
	}
	return weighAssembly(m)
}

func (m *blender) learn(step, target int32) {
	if cpu.Portable {
		m.learnGo(step, target)
	} else {
		learnAssembly(m, step, target)
	}
}

//go:noescape
func weighAssembly(m *blender) int32

//go:noescape
func learnAssembly(m *blender, step, target int32)
