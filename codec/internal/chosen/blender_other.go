//go:build !(amd64 || arm64) || purego || noasm

package chosen

func (m *blender) weigh() int32 { return m.weighGo() }

func (m *blender) learn(step, target int32) { m.learnGo(step, target) }
