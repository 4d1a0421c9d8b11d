package lab

import (
	"errors"

	"flexz/internal/fields"
	"flexz/internal/prefix"
)

// appendWords appends a sorted word list, as it goes ahead of a semistatic
// dictionary's codes. Each word says how many bytes it shares with the one before,
// and then spells the rest.
func appendWords(dst []byte, words []string) []byte {
	dst, last := fields.AppendInt(dst, len(words)), ""
	for _, word := range words {
		shared := prefix.Common([]byte(word), []byte(last))
		dst, last = fields.AppendSection(fields.AppendInt(dst, shared), []byte(word[shared:])), word
	}
	return dst
}

func parseWords(payload []byte) (words []string, rest []byte, err error) {
	in, words, last := fields.Reader{Rest: payload}, []string{}, ""
	for count := in.Int(len(payload)); count > 0 && !in.Failed; count-- {
		last = last[:in.Int(len(last))]
		last += string(in.Section(len(payload)))
		words = append(words, last)
	}
	if in.Failed {
		return nil, nil, errors.New("the word list is not valid")
	}
	return words, in.Rest, nil
}
