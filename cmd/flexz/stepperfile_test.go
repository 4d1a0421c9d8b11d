package main

import (
	"os"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"flexz/internal/testenv"
)

func TestTraceWritesAPage(t *testing.T) {
	d := newDesk(t)
	d.write("text", prose)
	d.fails("already exists", "trace", "--html", "text", "--text", "a")
	d.fails("same file", "trace", "-f", "--html", "text", "text")
	d.fails("same file", "trace", "-f", "--html", "text", "--words", "text", "--text", "a")
	d.fails("same file", "compare", "-f", "--html", "text", "./text")
	d.fails("same file", "bench", "-f", "--chart", "text", "text")
	d.fails(`"text" is the page that --html writes`, "trace", "--html", "text")
	d.fails("--html needs the name", "trace", "--html=", "text")
	d.fails("--json cannot go with --html", "trace", "--json", "--html", "p.html", "text")
	d.fails(`byte 0 is "c"`, "trace", "--html", "p.html", "--start", "ab", "--text", "c")
	d.has("text")

	stdout, stderr := d.finish(d.command("trace", "--html", "p.html", "text"), 0)
	assert.Empty(t, stdout)
	assert.Contains(t, stderr, "only the first 200 bytes")
	assert.Contains(t, string(d.read("p.html")), "leaves out the rest of the file; --from picks another stretch. On the first 4,096 bytes")
	d.ok("trace", "--html", "p.html", "--text", string(prose[:250])) // an earlier page may be replaced
	page := string(d.read("p.html"))
	assert.Contains(t, page, "leaves out the other 50; --from picks another stretch. On all 250 bytes")
	assert.NotContains(t, page, "://")
	assert.Equal(t, page, d.ok("trace", "--html", "-", "--text", string(prose[:250])))
	assert.NotContains(t, d.ok("trace", "--html", "-", "--text", "abab"), "leaves out")
}

// The browser's driver is slow to compile, so a build tag keeps it out of the other tests.
func TestThePageUnderTheChromiumTag(t *testing.T) {
	testenv.Slow(t)
	t.Parallel()
	_, err := os.ReadDir(".") // so that a change to a tagged file voids a cached pass
	require.NoError(t, err)
	output := testenv.Run(t, nil, "go", "test", "-tags=chromium", "-count=1", "-v", "-run=TestThePageInChromium")
	assert.Contains(t, string(output), "--- PASS: TestThePageInChromium ")
}
