//go:build !(amd64 || arm64) || purego || noasm

package chosen

func (m *mixer) dot() int32 { return m.dotGo() }

func (m *mixer) update(step, target int32) { m.updateGo(step, target) }
