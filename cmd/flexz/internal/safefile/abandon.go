package safefile

// AbandonIf holds up all work on files while it asks whether the process is about to
// die. If so, it removes every unfinished file, and the work never goes on.
func AbandonIf(dying func() bool) {
	unfinished.Lock()
	if !dying() {
		unfinished.Unlock()
		return
	}
	for f := range unfinished.files.Range {
		f.(*File).remove()
	}
}
