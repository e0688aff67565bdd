package cli

import (
	"errors"
	"math"
	"strings"

	"github.com/dustin/go-humanize"
)

// ByteSize is a flag that takes sizes such as 256MiB or 2GB.
type ByteSize int64

// Set reads a size such as 64MiB.
func (b *ByteSize) Set(text string) error {
	bytes, err := humanize.ParseBytes(text)
	// The library would drop a decimal comma, and read 1,5GB as 15GB.
	if err != nil || bytes > math.MaxInt64 || strings.Contains(text, ",") {
		return errors.New("want a size such as 512KiB, 256MiB or 2GB")
	}
	*b = ByteSize(bytes)
	return nil
}

func (b *ByteSize) String() string {
	return strings.NewReplacer(".0 ", "", " ", "").Replace(humanize.IBytes(uint64(*b)))
}

// Type names the value in help.
func (*ByteSize) Type() string { return "size" }
