//go:build chromium

package main

import (
	"strconv"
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
	for _, part := range []struct {
		name string
		run  func(browser)
	}{
		{"clicking through", clickThrough}, {"keys, slider and play", useOtherControls}, {"text stays text", keepTextAsText},
		{"every step draws", drawEveryStep}, {"phone", useOnAPhone},
		{"address", followTheAddress}, {"differences", visitDifferences}, {"duplicates", drawDuplicates}, {"the kept code", explainTheKeptCode},
		{"help", pointToTheHelp}, {"space after speed", pauseAfterPickingASpeed}, {"compare's report", readTheReport},
		{"boxes", keepBoxesApart}, {"boxes on the corpus", keepBoxesApartOnTheCorpus}, {"strip", keepThePhraseInView},
	} {
		t.Run(part.name, func(t *testing.T) {
			b := browser{desk{t, shared.dir}, shared.ctx}
			b.do(chromedp.EmulateViewport(1280, 720))
			part.run(b)
		})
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
	b.do(chromedp.KeyEvent(kb.ArrowLeft + kb.ArrowRight + kb.ArrowRight + kb.PageDown + kb.ArrowLeft))
	assert.Equal(b, 2, b.step())
	b.do(chromedp.KeyEvent(kb.End + kb.ArrowRight))
	assert.Equal(b, "end", b.text("#move"))
	last := b.step()

	b.click("#slider")
	middle := b.step()
	assert.InDelta(b, last/2, middle, 1)
	assert.NotEqual(b, "end", b.text("#move"))
	b.do(chromedp.KeyEvent(kb.ArrowRight))
	assert.Equal(b, middle+1, b.step(), "a key moves one step while the slider has the focus")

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

const brokenStep = `const svg = document.querySelector("svg");
	if (svg && (all(".node.present").length !== 1 || /NaN|undefined/.test(svg.innerHTML))) return "a broken drawing";
	if (!position.textContent.startsWith(i + " of")) return "not shown";
	if (document.documentElement.scrollWidth > innerWidth) return "too wide";`

func drawEveryStep(b browser) {
	text := string(sample.Random(1, 24, 2))
	for _, flags := range []string{
		"--dict lz78", "--dict fpap", "--dict lzmw", "--dict lzss", "--dict lzy --start ab --bits 3 --full lru", "--start ab --bits 3",
	} {
		b.trace(append(strings.Fields(flags), "--text", text)...)
		assert.Empty(b, b.faults(1, brokenStep), flags)
		assert.Equal(b, text, strings.Join(b.texts(".phrase.flexible:not(.later) span"), ""), flags)
	}
	b.trace("--text", "")
	assert.Empty(b, b.faults(1, brokenStep))
	assert.Contains(b, b.text("#sentence"), "0 codes")
}

func useOnAPhone(b browser) {
	b.do(chromedp.EmulateViewport(360, 640))
	b.trace("--text", "the cat sat on the mat")
	assert.Empty(b, b.faults(1, brokenStep))
	assert.Regexp(b, `^showing \d+ of \d+$`, b.text("#forward-count"))
	assert.Empty(b, evaluate[[]string](b, `[...document.querySelectorAll("nav button, nav input")].filter((control) => {
		const box = control.getBoundingClientRect();
		return box.width < 80 || box.right > innerWidth || box.bottom > innerHeight;
	}).map((control) => control.id)`), "controls that are too small, or off the screen")
	b.click("#back")
	assert.Equal(b, "write", b.text("#move"))
}

func followTheAddress(b browser) {
	b.trace("--text", strings.Repeat("abaab", 20))
	pagesVisited := evaluate[int](b, `history.length`)
	b.click("#forward")
	b.do(chromedp.KeyEvent(kb.ArrowRight + kb.ArrowRight))
	assert.Equal(b, "#3", evaluate[string](b, `location.hash`))
	b.do(chromedp.Reload())
	assert.Equal(b, 3, b.step())

	assert.Empty(b, b.faults(1, brokenStep))
	require.Greater(b, b.step(), 200, "more changes of address than Chromium allows at once")
	b.waitFor(`location.hash === "#" + slider.max`)
	assert.Equal(b, pagesVisited, evaluate[int](b, `history.length`), "the browser's Back leaves the page")
	evaluate[string](b, `location.hash = "#99999"`)
	b.waitFor(`location.hash === "#" + slider.max`)
}

func visitDifferences(b browser) {
	b.write("late", []byte(strings.Repeat(" ", 300)+"aaabaaab"))
	b.trace("--from", "300", "late")
	assert.Equal(b, "aaabaaab", strings.Join(b.texts(".symbol"), ""))
	assert.Contains(b, b.text("header p"), "8 bytes from byte 300")
	marks := evaluate[[]float64](b, `[...marks.children].map((mark) => mark.offsetLeft / marks.offsetWidth * slider.max)`)
	require.Len(b, marks, 2)
	b.click("#difference")
	assert.Equal(b, "a97", b.text(".phrase.latest"))
	assert.InDelta(b, marks[0], b.step(), 0.3)
	b.do(chromedp.KeyEvent("d"))
	assert.Equal(b, "aab257", b.text(".phrase.latest"))
	assert.InDelta(b, marks[1], b.step(), 0.3)
	assert.Len(b, b.texts("#difference[aria-disabled=true]"), 1)

	b.trace("--text", "abc")
	assert.Empty(b, b.texts("#marks i"))
	assert.Equal(b, "No difference", b.text("#difference[aria-disabled=true]"))
}

// forwardTo steps on until the sentence holds words.
func (b browser) forwardTo(words string) {
	b.Helper()
	require.True(b, evaluate[bool](b, `(() => {
		const isThere = () => sentence.textContent.includes(`+strconv.Quote(words)+`);
		while (!isThere() && slider.value !== slider.max) document.getElementById("forward").click();
		return isThere();
	})()`), "no step says %q", words)
}

func drawDuplicates(b browser) {
	b.trace("--dict", "fpap", "--start", "ab", "--text", "aaab")
	b.forwardTo("spends code 3 on aa, which it already has as code 2")
	assert.Empty(b, b.texts(".node.added"))
	assert.Equal(b, []string{"2,3", "2,3"}, b.texts(".node.duplicate .code"))
	assert.Contains(b, b.texts("#legend li"), "duplicate phrase")
	b.click("#back")
	assert.ElementsMatch(b, []string{"0", "1", "2"}, b.texts(".node.forward .code"))
}

func explainTheKeptCode(b browser) {
	b.trace("--start", "ab", "--bits", "3", "--full", "lru", "--text", "abababaabaabaaabbbababab")
	b.forwardTo("gives code 5 to bab")
	b.forwardTo("code 7 for bab")
	assert.Contains(b, b.text("#sentence"), "does not know it as 5 yet: code 7 stands for whichever phrase it is still making")
}

func pointToTheHelp(b browser) {
	const isReadable = `[...help.querySelectorAll("b")].filter((word) => {
		const box = word.getBoundingClientRect();
		return box.height > 0 && box.top >= 0 && box.bottom <= innerHeight;
	}).map((word) => word.textContent)`
	for _, screen := range screens {
		b.do(screen)
		b.trace("--text", "aaabaaab")
		b.click("#first-help")
		require.Subset(b, evaluate[[]string](b, isReadable), []string{"window", "phrase", "cut"})
		b.click("#help button")
		require.Empty(b, evaluate[[]string](b, isReadable))
		b.click("#forward")
		b.click("header button")
		assert.Contains(b, evaluate[[]string](b, isReadable), "window")
		assert.Equal(b, 1, b.step())
	}
}

func pauseAfterPickingASpeed(b browser) {
	b.trace("--text", strings.Repeat("abaab", 20))
	b.click("#play")
	b.do(chromedp.Focus(chromedp.CSS("#pace")), chromedp.KeyEvent(kb.ArrowUp))
	require.Equal(b, "slow", b.text("#pace :checked"))
	b.do(chromedp.KeyEvent(" "))
	assert.Equal(b, "Play", b.text("#play"))
	b.do(chromedp.KeyEvent(" "))
	assert.Equal(b, "Pause", b.text("#play"))
}

func readTheReport(b browser) {
	b.write("prose", prose)
	b.ok("compare", "--html", "report.html", "--dict", "lzss,lzw", "prose")
	b.open("report.html")
	assert.Equal(b, "0.0%", b.texts(".bars .value")[0])
	assert.Equal(b, []int{0, 1}, evaluate[[]int](b, `[...document.querySelectorAll(".track")].map((track) => track.querySelectorAll("i:not(.zero)").length)`))
	reasons := b.texts(".no-panel")
	require.Len(b, reasons, 2)
	assert.Contains(b, reasons[0], "lzss has no panel, as --bits does not apply")
	assert.Contains(b, reasons[1], "lzss is searched without the two tries")

	b.trace("--dict", "lzss", "--text", "abab")
	assert.Equal(b, "lzss, window 4096; 4 bytes", b.text("header p"))
}
