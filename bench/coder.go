package bench

import (
	"flexz/codec"
	"flexz/internal/enum"
)

// A Coder is a way to turn codes into bits: a codec.Spelling that prints and parses as its name.
type Coder codec.Spelling

// The coders.
const (
	// Phased writes truncated binary codes, as archives of lzw, lz78 and fpa do.
	Phased = Coder(codec.Phased)
	// Fixed gives every code the width of the largest.
	Fixed = Coder(codec.Fixed)
	// Growing widens the codes as the dictionary grows, as compress does.
	Growing = Coder(codec.Growing)
	// Huffman is adaptive Huffman coding of the codes.
	Huffman = Coder(codec.Huffman)
	// Model range-codes each phrase's path down the trie, much as level 9 does.
	Model = Coder(codec.Model)
)

var coderNames = []string{"phased", "fixed", "growing", "huffman", "model"}

func (c Coder) String() string { return enum.Name(c, coderNames) }

// MarshalText returns the name that the command line uses.
func (c Coder) MarshalText() ([]byte, error) { return []byte(c.String()), nil }

// UnmarshalText accepts the name of a coder.
func (c *Coder) UnmarshalText(text []byte) error { return enum.Parse(c, text, coderNames) }
