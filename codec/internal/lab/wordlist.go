package lab

import (
	"encoding/binary"
	"errors"
)

// appendWords appends a sorted word list, as it goes ahead of a semistatic
// dictionary's codes. Each word says how many bytes it shares with the one before,
// and then spells the rest.
func appendWords(dst []byte, words []string) []byte {
	dst, last := binary.AppendUvarint(dst, uint64(len(words))), ""
	for _, word := range words {
		shared := 0
		for shared < min(len(word), len(last)) && word[shared] == last[shared] {
			shared++
		}
		dst = binary.AppendUvarint(binary.AppendUvarint(dst, uint64(shared)), uint64(len(word)-shared))
		dst, last = append(dst, word[shared:]...), word
	}
	return dst
}

func parseWords(payload []byte) (words []string, rest []byte, err error) {
	next := func(most int) int {
		value, n := binary.Uvarint(payload)
		if n <= 0 || value > uint64(max(most, 0)) {
			err = errors.New("the word list is not valid")
			return 0
		}
		payload = payload[n:]
		return int(value)
	}
	words, last := []string{}, ""
	for count := next(len(payload)); count > 0 && err == nil; count-- {
		shared := next(len(last))
		size := min(next(len(payload)-1), len(payload))
		last, payload = last[:shared]+string(payload[:size]), payload[size:]
		words = append(words, last)
	}
	return words, payload, err
}
