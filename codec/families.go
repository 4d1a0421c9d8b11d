package codec

import (
	"errors"

	"flexz/codec/internal/chosen"
	"flexz/codec/internal/codes"
	"flexz/codec/internal/fingerprint"
	"flexz/codec/internal/fixedmodel"
	"flexz/codec/internal/fpap"
	"flexz/codec/internal/fpapcodes"
	"flexz/codec/internal/longmatch"
	"flexz/codec/internal/lzfg"
)

// A family is the methods that one engine serves, or one transform around another
// family. It is all that codec knows of them beyond their rows in methods.
type family interface {
	// encode appends the payload for text to dst.
	encode(c *Coder, dst, text []byte, j job) encoded
	// decode fills text. With or without an error, text[:decided] is right if payload
	// is any prefix of the true one.
	decode(c *Coder, text, payload []byte, m Method) (decided int, err error)
	// memory returns the most bytes of tables for a block of size bytes, fallbacks aside.
	memory(r Recipe, size int) (encoding, decoding int64)
}

// A job is one run of a recipe.
type job struct {
	codes.Job
	recipe Recipe
	long   []longmatch.Match // of the text, once filtered has found them
}

// encoded is what comes of a job.
type encoded struct {
	method  Method // the recipe's, or a simpler one that did better
	payload []byte
	err     error
}

// unwritten is part of each family that no recipe names.
type unwritten struct{}

func (unwritten) encode(*Coder, []byte, []byte, job) encoded {
	return encoded{err: errors.New("the recipe is not from NewRecipe")}
}

type storedFamily struct{ unwritten }

func (storedFamily) decode(_ *Coder, text, payload []byte, _ Method) (int, error) {
	return copy(text, payload), codes.CheckEnd(len(payload) - len(text))
}

func (storedFamily) memory(Recipe, int) (encoding, decoding int64) { return 0, 0 }

type textbookFamily struct{}

func (textbookFamily) encode(c *Coder, dst, text []byte, j job) encoded {
	payload, _, err := c.textbook.Encode(dst, text, j.Job)
	return encoded{j.recipe.method, payload, err}
}

func (textbookFamily) decode(c *Coder, text, payload []byte, m Method) (int, error) {
	return c.textbook.Decode(text, payload, m.config(), &c.progress)
}

func (textbookFamily) memory(r Recipe, size int) (encoding, decoding int64) {
	const perPhrase = 160 // with the slack of growing tables
	decoding = perPhrase * int64(min(fpap.MostPhrases(r.method.config(), size), size/2+1<<16))
	return 2 * decoding, decoding
}

type fpapFamily struct{ ranked bool }

func (f fpapFamily) encode(c *Coder, dst, text []byte, j job) encoded {
	if f.ranked {
		return encoded{method: j.recipe.method, payload: c.fpap.EncodeRanked(dst, text, j.Job)}
	}
	payload, _ := c.fpap.EncodePhased(dst, text, j.Job)
	return encoded{method: j.recipe.method, payload: payload}
}

func (f fpapFamily) decode(c *Coder, text, payload []byte, m Method) (int, error) {
	if f.ranked {
		return c.fpap.DecodeRanked(text, payload, m.config())
	}
	return c.fpap.DecodePhased(text, payload, m.config())
}

func (fpapFamily) memory(r Recipe, size int) (encoding, decoding int64) {
	phrases := fpap.MostPhrases(r.method.config(), size)
	return fpapcodes.DecoderMemory(phrases) + fingerprint.Memory(phrases), fpapcodes.DecoderMemory(phrases)
}

type fixedFamily struct {
	unwritten
	contexts int
}

func (f fixedFamily) decode(c *Coder, text, payload []byte, m Method) (int, error) {
	return onDemand(&c.fixed).Decode(text, payload, m.config(), f.contexts, &c.progress)
}

func (f fixedFamily) memory(r Recipe, size int) (encoding, decoding int64) {
	return 0, fixedmodel.Memory(size, fpap.MostPhrases(r.method.config(), size), f.contexts)
}

type lzfgFamily struct{ coding lzfg.Coding }

func (f lzfgFamily) encode(c *Coder, dst, text []byte, j job) encoded {
	r := j.recipe
	options := lzfg.Options{Coding: f.coding, Effort: r.effort, ListBits: j.Config.Bits, MostListBits: r.mostBits, Long: j.long, Limit: j.Limit}
	payload, listBits := c.lzfgEncoder.Encode(dst, text, options, j.Done)
	return encoded{method: r.method.withBits(listBits), payload: payload}
}

func (f lzfgFamily) decode(c *Coder, text, payload []byte, m Method) (int, error) {
	return c.lzfgDecoder.Decode(text, payload, f.coding, m.config().Bits)
}

func (lzfgFamily) memory(r Recipe, size int) (encoding, decoding int64) {
	return r.effort.EncoderMemory(size), lzfg.DecoderMemory(size, r.method.config().Bits)
}

type chosenFamily struct{ scale chosen.Scale }

func (f chosenFamily) encode(c *Coder, dst, text []byte, j job) encoded {
	return encoded{method: j.recipe.method, payload: onDemand(&c.chosen).Encode(dst, text, j.Job, f.scale)}
}

func (f chosenFamily) decode(c *Coder, text, payload []byte, m Method) (int, error) {
	return onDemand(&c.chosen).Decode(text, payload, m.config(), f.scale, &c.progress)
}

func (f chosenFamily) memory(r Recipe, size int) (encoding, decoding int64) {
	return f.scale.Memory(size, r.method.config())
}
