//go:build chromium

package main

import (
	"context"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/require"

	"flexz/internal/testenv"
)

// A browser is one tab of a headless Chromium.
type browser struct {
	desk
	ctx context.Context
}

func newBrowser(t *testing.T) browser {
	testenv.Need(t, "chromium")
	path, err := exec.LookPath("chromium")
	require.NoError(t, err)
	d := newDesk(t)
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(path), chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true), chromedp.WSURLReadTimeout(time.Minute))
	// A typed space scrolls the page, and a click would miss a button that still moves.
	options = append(options, chromedp.Flag("disable-smooth-scrolling", true))
	options = append(options, chromedp.Flag("disable-ipc-flooding-protection", false)) // which users' browsers have
	if os.Geteuid() == 0 {                                                             // Chromium does not start as root with its sandbox
		options = append(options, chromedp.NoSandbox)
	}
	ctx, stopClock := context.WithTimeout(context.Background(), 8*time.Minute)
	t.Cleanup(stopClock)
	ctx, stopBrowser := chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(stopBrowser)
	ctx, closeTab := chromedp.NewContext(ctx)
	t.Cleanup(closeTab)
	return browser{d, ctx}
}

func (b browser) do(actions ...chromedp.Action[chromedp.Void]) {
	b.Helper()
	require.NoError(b, chromedp.Do(b.ctx, actions...))
}

// trace opens the page that flexz trace writes with these arguments.
func (b browser) trace(args ...string) {
	b.Helper()
	b.ok(append([]string{"trace", "--html", "steps.html"}, args...)...)
	b.open("steps.html")
}

func (b browser) open(page string) {
	b.Helper()
	address := url.URL{Scheme: "file", Path: filepath.ToSlash(b.path(page))}
	b.do(chromedp.Navigate("about:blank"), chromedp.Navigate(address.String()))
}

func (b browser) step() int { return evaluate[int](b, `slider.valueAsNumber`) }

// faults goes through the page in strides. Of the first steps at which the script gives
// a message, it returns the messages.
func (b browser) faults(stride int, script string) []string {
	b.Helper()
	return evaluate[[]string](b, fmt.Sprintf(`(() => {
		const all = (selector) => [...document.querySelectorAll(selector)];
		const box = (element) => element.getBoundingClientRect();
		const overlap = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
		const spans = (outer, inner) => outer.left <= inner.left + 1 && inner.right <= outer.right + 1;
		const faults = [];
		for (let i = 0; faults.length < 5; i = Math.min(i + %d, slider.max)) {
			slider.value = i;
			slider.dispatchEvent(new Event("input"));
			const fault = (() => { %s })();
			if (fault) faults.push("step " + i + ": " + fault);
			if (i == slider.max) break;
		}
		return faults;
	})()`, stride, script))
}

func (b browser) click(selector string) {
	b.Helper()
	b.do(chromedp.Click(chromedp.CSS(selector)))
}

func evaluate[T any](b browser, script string) T {
	b.Helper()
	value, err := chromedp.Run(b.ctx, chromedp.Evaluate[T](script))
	require.NoError(b, err)
	return value
}

// waitFor does not use chromedp.Poll, which may still address the page before this one.
func (b browser) waitFor(condition string) {
	b.Helper()
	for deadline := time.Now().Add(30 * time.Second); !evaluate[bool](b, condition); time.Sleep(50 * time.Millisecond) {
		require.True(b, time.Now().Before(deadline), "waiting for %s", condition)
	}
}

// texts returns the text of each element that the selector finds.
func (b browser) texts(selector string) []string {
	b.Helper()
	return evaluate[[]string](b, "[...document.querySelectorAll(`"+selector+"`)].map(e => e.textContent)")
}

func (b browser) text(selector string) string {
	b.Helper()
	texts := b.texts(selector)
	require.Len(b, texts, 1, selector)
	return texts[0]
}
