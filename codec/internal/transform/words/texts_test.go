package words

import (
	"math/rand/v2"
	"strings"
)

// An alphabet is small letters, and their capitals if it has any.
type alphabet struct{ small, capitals []string }

func inUTF8(small string) alphabet {
	return alphabet{strings.Split(small, ""), strings.Split(strings.ToUpper(small), "")}
}

var (
	latin     = inUTF8("etaoinshrdlucmfw")
	alphabets = map[string]alphabet{
		"latin":     latin,
		"accented":  inUTF8("enisratäöüéàçłž"),
		"cyrillic":  inUTF8("оеаинтсрвлкмяёю"),
		"greek":     inUTF8("αοιετσνηυρπκμωά"),
		"code page": {strings.Split("\xE0 \xE2 \xE5 \xE8 \xED \xEE \xF2 \xFF", " "), strings.Split("\xC0 \xC2 \xC5 \xC8 \xCD \xCE \xD2 \xDF", " ")},
	}
)

// prose returns size bytes of made-up sentences, in lines that wrap at width.
func prose(a alphabet, size, width int, lineEnd string) []byte {
	random := rand.New(rand.NewPCG(1, 2))
	spellings := make([][]int, 3000)
	for i := range spellings {
		for range 2 + random.IntN(6) {
			spellings[i] = append(spellings[i], random.IntN(len(a.small)))
		}
	}
	var text []byte
	for column, capital := 0, true; len(text) < size; {
		word := ""
		for _, letter := range spellings[random.IntN(1+random.IntN(1+random.IntN(len(spellings))))] {
			if capital {
				word, capital = a.capitals[letter], false
			} else {
				word += a.small[letter]
			}
		}
		if random.IntN(8) == 0 {
			word, capital = word+[]string{".", ",", "?”", ".\n"}[random.IntN(4)], true
		}
		gap := " "
		if column += 1 + len(word); column > width || random.IntN(200) == 0 {
			gap, column = lineEnd, len(word)
		}
		text = append(append(text, gap...), word...)
	}
	return text[:size]
}

func ideographs(size int) (text []byte) {
	random := rand.New(rand.NewPCG(3, 4))
	for len(text) < size {
		text = append(text, string(rune(0x4E00+random.IntN(1+random.IntN(1+random.IntN(400)))))...)
		if random.IntN(10) == 0 {
			text = append(text, []string{"。", "，", " ", "abc", " abc ", "\n", "—"}[random.IntN(7)]...)
		}
	}
	return text[:size]
}

// distinctWords returns count different words, each of them so many times running.
func distinctWords(count, times int) (text []byte) {
	for i := range count * times {
		for digits := 1<<20 + i/times; digits > 0; digits /= 26 {
			text = append(text, byte('a'+digits%26))
		}
		text = append(text, ' ')
	}
	return text
}
