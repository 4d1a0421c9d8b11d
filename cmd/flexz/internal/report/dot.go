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

func dotLabel(text []byte) string { return dotEscaper.Replace(display.Clip(display.Text(text), 24)) }

// DOT draws the two tries and their cross-links as flexible parsing leaves them
// at the end of text.
func DOT(w io.Writer, text []byte, config lzw.Config) error {
	if config.Kind == lzw.LZ77 || config.Kind == lzw.LZFG {
		return fmt.Errorf("%v has no tries to draw: its phrases are stretches of the text itself", config.Kind)
	}
	var out strings.Builder
	out.WriteString("digraph tries {\n  node [shape=box, style=rounded, fontname=monospace];\n  edge [fontname=monospace];\n")
	err := fp.Flexible.Run(text, config, fp.Observer{Stretch: func(dict *lzw.Dictionary) {
		if dict.End() == len(text) {
			drawTries(&out, dict, text)
		}
	}})
	if err != nil {
		return err
	}
	_, err = io.WriteString(w, out.String()+"}\n")
	return err
}

func drawTries(out *strings.Builder, dict *lzw.Dictionary, text []byte) {
	forward, reversed := dict.Trie(), reversetrie.New(dict.Trie(), dict.Source())
	spelling, codes := make([][]byte, forward.Len()), map[trie.Node]int{}
	for i := dict.Entries() - 1; i >= 0; i-- {
		e := dict.Entry(i)
		phrase := dict.Spell(e)
		if len(phrase) == 1 && !slices.Contains(text, phrase[0]) {
			continue // most of the 256 bytes would only be clutter
		}
		codes[e.Node] = e.Code
		reversed.Insert(e.Node, e.End)
		for n := e.Node; n != trie.Root && spelling[n] == nil; n = forward.Parent(n) {
			spelling[n] = phrase[:forward.Depth(n)]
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
