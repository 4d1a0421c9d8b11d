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
	"flexz/codec/internal/textbook"
	"flexz/lzw"
)

// An engine turns a text into codes and back. It knows nothing of filters or transforms.
type engine interface {
	// encode appends the codes for text to dst.
	encode(c *Coder, dst, text []byte, j job) encoded
	// decode fills text. With or without an error, text[:decided] is right if payload
	// is any prefix of the true one. It may stop, with an error, once it has c.wanted bytes.
	decode(c *Coder, text, payload []byte, config lzw.Config) (decided int, err error)
	// memory returns the most bytes of tables for a text of size bytes.
	memory(how coding, size int) (encoding, decoding int64)
}

// A job is one run of an engine.
type job struct {
	codes.Job
	coding
	long []longmatch.Match // in the text, if the method has filters
}

// encoded is what comes of a job, or of a choice among several.
type encoded struct {
	method  Method // the zero one, with nothing appended to payload, if the text is better stored
	payload []byte
	err     error
}

type storedEngine struct{}

func (storedEngine) encode(*Coder, []byte, []byte, job) encoded {
	return encoded{err: errors.New("the recipe is not from NewRecipe")}
}

func (storedEngine) decode(_ *Coder, text, payload []byte, _ lzw.Config) (int, error) {
	return copy(text, payload), codes.CheckEnd(len(payload) - len(text))
}

func (storedEngine) memory(coding, int) (encoding, decoding int64) { return 0, 0 }

type textbookEngine struct{}

func (textbookEngine) encode(c *Coder, dst, text []byte, j job) encoded {
	payload, _, err := tablesOf[textbook.Coder](c).Encode(dst, text, j.Job)
	return encoded{j.method, payload, err}
}

func (textbookEngine) decode(c *Coder, text, payload []byte, config lzw.Config) (int, error) {
	return tablesOf[textbook.Coder](c).Decode(text, payload, config, &c.progress)
}

func (textbookEngine) memory(how coding, size int) (encoding, decoding int64) {
	const perPhrase = 160 // with the slack of growing tables
	decoding = perPhrase * int64(min(fpap.MostPhrases(how.method.config(), size), size/2+1<<16))
	return 2 * decoding, decoding
}

type fpapEngine struct{ ranked bool }

func (e fpapEngine) encode(c *Coder, dst, text []byte, j job) encoded {
	if e.ranked {
		return encoded{method: j.method, payload: tablesOf[fpapcodes.Coder](c).EncodeRanked(dst, text, j.Job)}
	}
	payload, _ := tablesOf[fpapcodes.Coder](c).EncodePhased(dst, text, j.Job)
	return encoded{method: j.method, payload: payload}
}

func (e fpapEngine) decode(c *Coder, text, payload []byte, config lzw.Config) (int, error) {
	if e.ranked {
		return tablesOf[fpapcodes.Coder](c).DecodeRanked(text, payload, config)
	}
	return tablesOf[fpapcodes.Coder](c).DecodePhased(text, payload, config)
}

func (fpapEngine) memory(how coding, size int) (encoding, decoding int64) {
	phrases := fpap.MostPhrases(how.method.config(), size)
	return fpapcodes.DecoderMemory(phrases) + fingerprint.Memory(phrases), fpapcodes.DecoderMemory(phrases)
}

// fixedEngine is only read, so like storedEngine it refuses to encode.
type fixedEngine struct {
	storedEngine
	contexts int
}

func (e fixedEngine) decode(c *Coder, text, payload []byte, config lzw.Config) (int, error) {
	return tablesOf[fixedmodel.Model](c).Decode(text, payload, config, e.contexts, &c.progress)
}

func (e fixedEngine) memory(how coding, size int) (encoding, decoding int64) {
	return 0, fixedmodel.Memory(size, fpap.MostPhrases(how.method.config(), size), e.contexts)
}

type lzfgEngine struct{ entropy lzfg.Coding }

type lzfgTables struct {
	lzfg.Encoder
	lzfg.Decoder
}

func (t *lzfgTables) decode(text, payload []byte, entropy lzfg.Coding, listBits, wanted int) (int, error) {
	t.Unwanted = len(text) - wanted
	return t.Decode(text, payload, entropy, listBits)
}

func (e lzfgEngine) encode(c *Coder, dst, text []byte, j job) encoded {
	options := lzfg.Options{Coding: e.entropy, Effort: j.effort, ListBits: j.Config.Bits, MostListBits: j.mostBits, Long: j.long, Limit: j.Limit}
	payload, listBits := tablesOf[lzfgTables](c).Encode(dst, text, options, j.Done)
	return encoded{method: j.method.withBits(listBits), payload: payload}
}

func (e lzfgEngine) decode(c *Coder, text, payload []byte, config lzw.Config) (int, error) {
	return tablesOf[lzfgTables](c).decode(text, payload, e.entropy, config.Bits, c.wanted)
}

func (lzfgEngine) memory(how coding, size int) (encoding, decoding int64) {
	return how.effort.EncoderMemory(size), lzfg.DecoderMemory(size, how.method.bits())
}

type chosenEngine struct{ scale chosen.Scale }

func (e chosenEngine) encode(c *Coder, dst, text []byte, j job) encoded {
	return encoded{method: j.method, payload: tablesOf[chosen.Coder](c).Encode(dst, text, j.Job, e.scale)}
}

func (e chosenEngine) decode(c *Coder, text, payload []byte, config lzw.Config) (int, error) {
	return tablesOf[chosen.Coder](c).Decode(text, payload, config, e.scale, &c.progress)
}

func (e chosenEngine) memory(how coding, size int) (encoding, decoding int64) {
	return e.scale.Memory(size, how.method.config())
}
