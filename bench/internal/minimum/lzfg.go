package minimum

import "slices"

// stemSizes are the lengths by which the texts after the cuts are filed.
var stemSizes = []int{2, 3, 4, 5, 6, 8, 10, 12, 16, 24, 48}

// sweepCuts is sweep for lzfg, whose phrases are too many to list: at each
// position it tries the earlier cuts that begin as the text there does.
func (r Result) sweepCuts(text string, spec Spec) {
	cuts := append([]int{0}, spec.Cuts...)
	filed, made := map[string][]int32{}, 0
	for a, reached := 0, 0; reached < len(text); a++ {
		for ; cuts[made] < a; made++ {
			for _, size := range stemSizes {
				if c := cuts[made]; c+size <= len(text) {
					filed[text[c:c+size]] = append(filed[text[c:c+size]], int32(made))
				}
			}
		}
		far := max(reached, a+1)
		if i, _ := slices.BinarySearch(stemSizes, far-a+2); far < len(text) {
			for _, k := range slices.Backward(filed[text[a:a+stemSizes[i-1]]]) {
				if spec.Bits > 0 && made-int(k) > 1<<spec.Bits {
					break
				}
				if from := text[cuts[k]:]; far < len(text) && from[far-a] == text[far] && from[:far-a] == text[a:far] {
					for far < len(text) && from[far-a] == text[far] {
						far++
					}
				}
			}
		}
		for ; reached < far; reached++ {
			r.link(a, reached+1)
		}
	}
}
