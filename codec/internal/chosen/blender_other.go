//go:build !(amd64 || arm64) || purego || noasm

package chosen

func (m *blender) weigh() int32 {
	m.ask()
	return m.dotGo()
}

func (m *blender) learn(step, target int32) {
	m.trainGo(step)
	m.teach(target)
}
