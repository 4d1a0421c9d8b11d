//go:build chromium

package main

import (
	"bytes"
	"strings"

	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/assert"

	"flexz/internal/sample"
	"flexz/internal/testenv"
)

var (
	phone   = chromedp.EmulateViewport(390, 844)
	screens = []chromedp.Action[chromedp.Void]{chromedp.EmulateViewport(1920, 1080), chromedp.EmulateViewport(1280, 720), phone}
)

// escapes has runs of zeros among other bytes that cannot be printed.
var escapes = bytes.Map(func(letter rune) rune { return max(letter-'d', 0) }, sample.Random(1, 120, 6))

const crowdedDrawing = `const drawn = all(".node rect, .edge-label").map((element) => ({ name: (element.textContent || element.parentNode.textContent), at: box(element) }));
	for (const [n, one] of drawn.entries()) {
		if (!spans(box(drawing), one.at)) return one.name + " is outside the drawing";
		const other = drawn.slice(0, n).find((other) => overlap(one.at, other.at));
		if (other) return one.name + " overlaps " + other.name;
	}
	return all(".node text").find((text) => !spans(box(text.parentNode.firstChild), box(text)))?.textContent;`

func (b browser) assertNothingOverlaps(args ...string) {
	b.Helper()
	b.trace(args...)
	for i, screen := range screens {
		b.do(screen)
		assert.Empty(b, b.faults(testenv.Scale(17, 7), crowdedDrawing), "%q on screen %d", args, i)
	}
}

func keepBoxesApart(b browser) {
	b.write("binary", escapes)
	b.assertNothingOverlaps("binary")
	b.assertNothingOverlaps("--text", strings.Repeat("the cat sat, ", 9))
	b.assertNothingOverlaps("--dict", "fpap", "--text", string(sample.Fibonacci(60)))
	b.assertNothingOverlaps("--dict", "lzmw", "--letters", "--text", strings.Repeat("日本語の本", 8))
}

func keepBoxesApartOnTheCorpus(b browser) {
	for name, size := range map[string]int{"sum": 300, "kennedy.xls": 160} {
		b.write(name, testenv.Corpus(b, "canterbury/"+name)[:size])
		b.assertNothingOverlaps(name)
	}
}

const crowdedStrip = `const view = box(document.getElementById("strip-view"));
	const phrase = all(".phrase.flexible:not(.later)").at(-1);
	const [chip, pane] = [all("#chip")[0], all("#window")[0]];
	if (phrase && !spans(view, box(chip.hidden ? phrase : chip))) return "the phrase written last is out of view";
	if (!chip.hidden && !chip.textContent.endsWith(" " + phrase.lastChild.textContent)) return "the chip has another code";
	if (!pane.hidden && chip.hidden && !phrase?.matches(".latest") && !spans(view, box(pane))) return "the window is out of view";
	for (const count of all(".row-names small")) {
		const words = new Range();
		words.selectNodeContents(count);
		if (words.getClientRects().length > 1 || box(words).right > view.left) return count.textContent + " does not fit";
	}`

func keepThePhraseInView(b browser) {
	b.do(phone)
	for _, text := range [][]byte{escapes, make([]byte, 200), []byte(strings.Repeat(" ", 60) + "title"), prose[:200]} {
		b.write("text", text)
		b.trace("text")
		evaluate[bool](b, `!!(tries.show = () => {})`) // drawing the tries takes most of a step's time, and moves no phrase
		assert.Empty(b, b.faults(testenv.Scale(5, 1), crowdedStrip), "%q", text)
	}
	assert.Regexp(b, `^1\d\d codes$`, b.text("#flexible-count"))
}
