//go:build chromium

package main

import (
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"flexz/internal/sample"
)

// The parts share one browser, which is slow to start.
func TestThePageInChromium(t *testing.T) {
	shared := newBrowser(t)
	shared.do(chromedp.EmulateViewport(1280, 720))
	for _, part := range []struct {
		name string
		run  func(browser)
	}{
		{"clicking through", clickThrough}, {"keys, slider and play", useOtherControls}, {"text stays text", keepTextAsText},
		{"every step draws", drawEveryStep}, {"phone", useOnAPhone},
	} {
		t.Run(part.name, func(t *testing.T) { part.run(browser{desk{t, shared.dir}, shared.ctx}) })
	}
}

func clickThrough(b browser) {
	b.trace("--start", "ab", "--text", "aaabaaab")
	assert.ElementsMatch(b, []string{"root", "a", "b"}, b.texts(".node.forward .spelling"))
	assert.Contains(b, b.texts("#legend li"), "cross-link")
	var crossings []string
	for clicks := 0; b.text("#move") != "end"; clicks++ {
		require.Less(b, clicks, 100)
		b.click("#forward")
		present := b.text(".node.present .spelling")
		switch sentence := b.text("#sentence"); {
		case strings.HasPrefix(sentence, "Follow the edge"):
			assert.Equal(b, present[len(present)-1:], b.text(".edge-label.taken"))
		case strings.HasPrefix(sentence, "To try a later start"):
			assert.Len(b, b.texts(".cross-link.taken"), 1)
			crossings = append(crossings, b.text(".forward.twin .spelling")+"/"+b.text(".reversed.present .spelling"))
		case strings.HasPrefix(sentence, "Go up"):
			assert.NotEmpty(b, b.texts(".edge.taken"))
		}
	}
	assert.Equal(b, strings.Fields("a/a aa/aa a/a b/b aa/aa"), crossings)
	assert.Equal(b, []string{"a0", "aa2", "b1", "a0", "aab3"}, b.texts(".phrase.flexible:not(.later)"))
	assert.Equal(b, []string{"a0", "aa2", "b1", "aa2", "a0", "b1"}, b.texts(".phrase.greedy:not(.later)"))
	assert.ElementsMatch(b, strings.Fields("root a b aa aab ba aaa ab"), b.texts(".node.forward .spelling"))
	assert.ElementsMatch(b, strings.Fields("root a b aa baa ab aaa ba"), b.texts(".node.reversed .spelling"))
	b.click("#back")
	b.click("#back")
	assert.Equal(b, "4 codes", b.text("#flexible-count"))

	b.trace("--text", "abababaabaabaaab")
	evaluate[string](b, `location.hash = "#50"`)
	b.waitFor(`position.textContent.startsWith("50 of")`)
	assert.Equal(b, "abaa/aaba", b.text(".forward.twin .spelling")+"/"+b.text(".reversed.present .spelling"))
}

func useOtherControls(b browser) {
	b.trace("--text", "aaabaaab")
	step := func() int { return evaluate[int](b, `document.getElementById("slider").valueAsNumber`) }
	b.do(chromedp.KeyEvent(kb.ArrowLeft + kb.ArrowRight + kb.ArrowRight + kb.PageDown + kb.ArrowLeft))
	assert.Equal(b, 2, step())
	b.do(chromedp.KeyEvent(kb.End + kb.ArrowRight))
	assert.Equal(b, "end", b.text("#move"))
	last := step()

	b.click("#slider")
	middle := step()
	assert.InDelta(b, last/2, middle, 1)
	assert.NotEqual(b, "end", b.text("#move"))
	b.do(chromedp.KeyEvent(kb.ArrowRight))
	assert.Equal(b, middle+1, step(), "a key moves one step while the slider has the focus")

	b.do(chromedp.KeyEvent(kb.Home + " "))
	assert.Equal(b, "Pause", b.text("#play"))
	b.click("#play")
	assert.Equal(b, "Play", b.text("#play"))

	b.do(chromedp.SetValue(chromedp.CSS("#pace"), "300"), chromedp.KeyEvent(kb.End+strings.Repeat(kb.ArrowLeft, 3)))
	b.click("#play")
	b.waitFor(`move.textContent === "end"`)
	assert.Equal(b, "Play", b.text("#play"))
}

func keepTextAsText(b browser) {
	const text = `</script><img/src=x><!--"&lt;%s{{.}}Б</script>`
	b.trace("--letters", "--text", text)
	assert.Equal(b, text, strings.Join(b.texts(".symbol"), ""))
	b.do(chromedp.KeyEvent(kb.ArrowRight))
	assert.Equal(b, []string{"<", "<"}, b.texts("#sentence code"))
	b.do(chromedp.KeyEvent(kb.End))
	assert.Equal(b, text, strings.Join(b.texts(".phrase.flexible span"), ""))
	assert.Len(b, b.texts("script, img"), 1)
}

// faultySteps goes through the page, and returns the steps that are not drawn properly.
const faultySteps = `Array.from({length: Number(slider.max) + 1}, (_, i) => i).filter((i) => {
	slider.value = i;
	slider.dispatchEvent(new Event("input"));
	const svg = document.querySelector("svg");
	const isBroken = svg && (svg.querySelectorAll(".present").length !== 1 || /NaN|undefined/.test(svg.innerHTML));
	return isBroken || !position.textContent.startsWith(i + " of") || document.documentElement.scrollWidth > innerWidth;
})`

func drawEveryStep(b browser) {
	text := string(sample.Random(1, 24, 2))
	for _, flags := range []string{
		"--dict lz78", "--dict fpap", "--dict lzmw", "--dict lzss", "--dict lzy --start ab --bits 3 --full lru", "--start ab --bits 3",
	} {
		b.trace(append(strings.Fields(flags), "--text", text)...)
		assert.Empty(b, evaluate[[]int](b, faultySteps), flags)
		assert.Equal(b, text, strings.Join(b.texts(".phrase.flexible:not(.later) span"), ""), flags)
	}
	b.trace("--text", "")
	assert.Empty(b, evaluate[[]int](b, faultySteps))
	assert.Contains(b, b.text("#sentence"), "0 codes")
}

func useOnAPhone(b browser) {
	b.do(chromedp.EmulateViewport(360, 640))
	b.trace("--text", "the cat sat on the mat")
	assert.Empty(b, evaluate[[]int](b, faultySteps))
	assert.Regexp(b, `^showing \d+ of \d+$`, b.text("#forward-count"))
	assert.Empty(b, evaluate[[]string](b, `[...document.querySelectorAll("nav button, nav input")].filter((control) => {
		const box = control.getBoundingClientRect();
		return box.width < 80 || box.right > innerWidth || box.bottom > innerHeight;
	}).map((control) => control.id)`), "controls that are too small, or off the screen")
	b.click("#back")
	assert.Equal(b, "write", b.text("#move"))
}
