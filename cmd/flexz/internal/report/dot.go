package report

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"flexz/fp"
	"flexz/internal/display"
	"flexz/lzw"
	"flexz/reversetrie"
	"flexz/trie"
)

// Graphviz reads backslash escapes and HTML entities even in quoted labels.
var dotEscaper = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;", " ", spaceShape)

// mostDrawn is how many nodes of the forward trie fit a page.
const mostDrawn = 24

// DOT draws the two tries and their cross-links as flexible parsing leaves them
// at the end of text. If it draws only a part of them, it returns a note.
func DOT(w io.Writer, source Text, d Dict) (note string, err error) {
	text := source.Symbols
	if !hasTries(d.Kind) {
		return "", fmt.Errorf("%s has no tries to draw: its phrases are stretches of the text itself", d.Name)
	}
	var out strings.Builder
	out.WriteString("digraph tries {\n  node [shape=box, style=rounded, fontname=monospace];\n  edge [fontname=monospace];\n")
	err = fp.Flexible.Run(text, d.Config, fp.Observer{Stretch: func(dict *lzw.Dictionary) {
		if dict.End() < len(text) {
			return
		}
		entries, all := drawable(dict, text)
		drawTries(&out, source.Alphabet, dict, entries)
		if len(entries) < all {
			note = fmt.Sprintf("only %d of the %s phrases are drawn: the first that are made of common %ss", len(entries), display.Count(all), source.Unit())
			fmt.Fprintf(&out, "  label=%q;\n", note)
		}
	}})
	if err == nil {
		_, err = io.WriteString(w, out.String()+"}\n")
	}
	return note, err
}

// drawable returns the entries to draw, of all there are. A part of a large
// dictionary is made of a few bytes only, so that it has some depth.
func drawable(dict *lzw.Dictionary, text []byte) (entries []lzw.Entry, all int) {
	var counts [256]int
	for _, b := range text {
		counts[b]++
	}
	holder := map[int]int{} // of each code: under LRU the earlier ones were evicted
	for i := range dict.Entries() {
		holder[dict.Entry(i).Code] = i
	}
	for i := range dict.Entries() {
		// Most of the 256 bytes would only be clutter.
		if e := dict.Entry(i); holder[e.Code] == i && (len(dict.Spell(e)) > 1 || counts[dict.Spell(e)[0]] > 0) {
			entries = append(entries, e)
		}
	}
	all = len(entries)
	if dict.Trie().Len() <= mostDrawn || all <= mostDrawn && dict.Entries() > all {
		return entries, all
	}
	common := slices.Sorted(slices.Values(counts[:]))[len(counts)-4]
	rare := func(e lzw.Entry) (n int) {
		for _, b := range dict.Spell(e) {
			if counts[b] < max(common, 1) {
				n++
			}
		}
		return n
	}
	slices.SortStableFunc(entries, func(a, b lzw.Entry) int { return rare(a) - rare(b) })
	drawn := map[trie.Node]bool{}
	return slices.DeleteFunc(entries, func(e lzw.Entry) bool {
		var added []trie.Node
		for n := e.Node; n != trie.Root && !drawn[n] && len(added) <= mostDrawn; n = dict.Trie().Parent(n) {
			added = append(added, n)
		}
		if len(added) == 0 || len(drawn)+len(added) > mostDrawn {
			return true
		}
		for _, n := range added {
			drawn[n] = true
		}
		return false
	}), all
}

func drawTries(out *strings.Builder, alphabet display.Alphabet, dict *lzw.Dictionary, entries []lzw.Entry) {
	dotLabel := func(symbols []byte) string { return dotEscaper.Replace(display.Clip(alphabet.Spell(symbols), 24)) }
	forward, reversed := dict.Trie(), reversetrie.New(dict.Trie(), dict.Source())
	spelling, codes := make([][]byte, forward.Len()), map[trie.Node]int{}
	for _, e := range slices.Backward(entries) {
		codes[e.Node] = e.Code
		reversed.Insert(e.Node, e.End)
		for n := e.Node; n != trie.Root && spelling[n] == nil; n = forward.Parent(n) {
			spelling[n] = dict.Spell(e)[:forward.Depth(n)]
		}
	}

	out.WriteString("  subgraph cluster_forward {\n    label=\"forward trie\";\n    f0 [shape=point];\n")
	for n, phrase := range spelling {
		if phrase == nil {
			continue
		}
		if code, ok := codes[trie.Node(n)]; ok {
			fmt.Fprintf(out, "    f%d [label=\"%s\\n%d\"];\n", n, dotLabel(phrase), code)
		} else {
			fmt.Fprintf(out, "    f%d [shape=point];\n", n)
		}
		fmt.Fprintf(out, "    f%d -> f%d [label=\" %s\"];\n", forward.Parent(trie.Node(n)), n, dotLabel(phrase[len(phrase)-1:]))
	}

	out.WriteString("  }\n  subgraph cluster_reversed {\n    label=\"reversed trie\";\n    r0 [shape=point];\n")
	depths := make([]int, reversed.Len())
	reversed.Walk(func(id, _ int, suffix []byte, _ trie.Node) { depths[id] = len(suffix) })
	var links strings.Builder
	reversed.Walk(func(id, parent int, suffix []byte, phrase trie.Node) {
		backwards := slices.Clone(suffix)
		slices.Reverse(backwards)
		if phrase == trie.Root {
			fmt.Fprintf(out, "    r%d [shape=point];\n", id)
		} else {
			fmt.Fprintf(out, "    r%d [label=\"%s\\n%d\"];\n", id, dotLabel(backwards), codes[phrase])
			fmt.Fprintf(&links, "  f%d -> r%d [dir=both, style=dashed, color=steelblue, constraint=false];\n", phrase, id)
		}
		fmt.Fprintf(out, "    r%d -> r%d [label=\" %s\"];\n", parent, id, dotLabel(backwards[depths[parent]:]))
	})
	out.WriteString("  }\n" + links.String())
}
