// Package enum gives small numbered choices their names.
package enum

import (
	"fmt"
	"slices"
	"strings"
)

// Name returns names[value], or the bare number if there is no such name.
func Name[T ~uint8](value T, names []string) string {
	if int(value) < len(names) {
		return names[value]
	}
	return fmt.Sprint(uint8(value))
}

// Parse sets value to the index of text in names.
func Parse[T ~uint8](value *T, text []byte, names []string) error {
	i := slices.Index(names, string(text))
	if i < 0 {
		return fmt.Errorf("%q is not one of %s", text, strings.Join(names, ", "))
	}
	*value = T(i)
	return nil
}
