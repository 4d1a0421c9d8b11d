//go:build (amd64 || arm64) && !purego && !noasm

package chosen

import "flexz/internal/cpu"

func (m *blender) weigh() int32 {
	if cpu.Portable {
		m.ask()
		return m.dotGo()
	}
	return weighAssembly(m)
}

func (m *blender) learn(step, target int32) {
	if cpu.Portable {
		m.trainGo(step)
		m.teach(target)
	} else {
		learnAssembly(m, step, target)
	}
}

//go:noescape
func weighAssembly(m *blender) int32

//go:noescape
func learnAssembly(m *blender, step, target int32)
