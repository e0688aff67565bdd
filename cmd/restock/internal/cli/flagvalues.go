package cli

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/pflag"
)

// choice is a flag that takes one of a few words.
type choice[T ~string] struct {
	value *T
	words []string
}

// ChoiceVar adds a flag that takes one of the allowed words.
func ChoiceVar[T ~string](flags *pflag.FlagSet, value *T, name, usage string, allowed ...T) {
	c := choice[T]{value: value}
	for _, word := range allowed {
		c.words = append(c.words, string(word))
	}
	flags.Var(c, name, usage)
}

func (c choice[T]) String() string { return string(*c.value) }
func (c choice[T]) Type() string   { return strings.Join(c.words, "|") }

func (c choice[T]) Set(text string) error {
	word := strings.ToLower(text)
	if !slices.Contains(c.words, word) {
		return fmt.Errorf("want %s", strings.Join(c.words, " or "))
	}
	*c.value = T(word)
	return nil
}

// Magnitude is a flag that takes a finite number above 0, or from 0 on.
type Magnitude struct {
	Value      *float64
	AllowsZero bool
}

func (m Magnitude) String() string { return strconv.FormatFloat(*m.Value, 'g', -1, 64) }

// Type names the value in help.
func (m Magnitude) Type() string { return "number" }

// Set reads the number, and refuses one out of range.
func (m Magnitude) Set(text string) error {
	x, err := strconv.ParseFloat(text, 64)
	switch valid := err == nil && !math.IsInf(x, 0) && (x > 0 || x == 0 && m.AllowsZero); {
	case valid:
		*m.Value = x
		return nil
	case m.AllowsZero:
		return errors.New("want a number, 0 or more, such as 2.5")
	}
	return errors.New("want a number above 0, such as 2.5")
}
