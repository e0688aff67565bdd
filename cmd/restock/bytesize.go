package main

import (
	"errors"
	"math"
	"strings"

	"github.com/dustin/go-humanize"
)

// byteSize is a flag that takes sizes such as 256MiB or 2GB.
type byteSize int64

func (b *byteSize) Set(text string) error {
	bytes, err := humanize.ParseBytes(text)
	// The library would drop a decimal comma, and read 1,5GB as 15GB.
	if err != nil || bytes > math.MaxInt64 || strings.Contains(text, ",") {
		return errors.New("want a size such as 512KiB, 256MiB or 2GB")
	}
	*b = byteSize(bytes)
	return nil
}

func (b *byteSize) String() string {
	return strings.NewReplacer(".0 ", "", " ", "").Replace(humanize.IBytes(uint64(*b)))
}

func (*byteSize) Type() string { return "size" }
