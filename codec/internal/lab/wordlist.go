package lab

import (
	"encoding/binary"
	"errors"

	"flexz/internal/fields"
	"flexz/internal/prefix"
)

// appendWords appends a sorted word list, as it goes ahead of a semistatic
// dictionary's codes. Each word says how many bytes it shares with the one before,
// and then spells the rest.
func appendWords(dst []byte, words []string) []byte {
	dst, last := binary.AppendUvarint(dst, uint64(len(words))), ""
	for _, word := range words {
		shared := prefix.Common([]byte(word), []byte(last))
		dst = binary.AppendUvarint(binary.AppendUvarint(dst, uint64(shared)), uint64(len(word)-shared))
		dst, last = append(dst, word[shared:]...), word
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
