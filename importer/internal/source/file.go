// Package source opens the files that are imported.
package source

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/dustin/go-humanize"
)

// Input names a file on disk, or holds one in memory.
type Input struct {
	Path string
	// Content makes Path a mere name, which is never opened.
	Content []byte
	// Context, if set, ends the reading when it is done.
	Context context.Context
	// MaxRows and MaxUnpacked, if set, lower the limits on a table's rows and on the bytes
	// that a workbook unpacks to.
	MaxRows     int
	MaxUnpacked uint64
}

// Err says why the reading is to end, if it is.
func (in *Input) Err() error {
	if in.Context == nil {
		return nil
	}
	return in.Context.Err()
}

// File can be read any number of times, even if it came through a pipe: what one
// row leaves open may be settled by the last.
type File struct {
	Input

	file    *os.File // nil if the content is in memory
	size    int64
	spooled bool // and still to be removed
}

// Open refuses a file of more than limit bytes.
func Open(in Input, limit int64) (f *File, err error) {
	f = &File{Input: in, size: int64(len(in.Content))}
	if in.Content == nil {
		if f.file, err = os.Open(in.Path); err != nil {
			return nil, err
		}
		err = f.measure(limit)
	}
	switch {
	case err != nil:
	case f.size == 0:
		err = errors.New("the file is empty")
	case f.size > limit:
		err = fmt.Errorf("the file is larger than the limit of %s", humanize.IBytes(uint64(limit)))
	default:
		return f, nil
	}
	f.Close()
	return nil, fmt.Errorf("%s: %w", in.Path, err)
}

func (f *File) measure(limit int64) error {
	info, err := f.file.Stat()
	switch {
	case err != nil:
		return err
	case info.IsDir():
		return errors.New("is a folder, not a file")
	case info.Mode().IsRegular():
		f.size = info.Size()
		return nil
	}
	return f.spool(limit + 1)
}

func (f *File) spool(limit int64) error {
	spool, err := os.CreateTemp("", "restock-import-")
	if err != nil {
		return err
	}
	pipe := f.file
	defer pipe.Close()
	// Where an open file can be removed, not even a kill leaves it behind.
	f.file, f.spooled = spool, os.Remove(spool.Name()) != nil
	f.size, err = io.Copy(spool, io.LimitReader(pipe, limit))
	return err
}

// Reader returns a new reader of the whole file.
func (f *File) Reader() *io.SectionReader { return io.NewSectionReader(f, 0, f.size) }

// ReadAt implements io.ReaderAt.
func (f *File) ReadAt(p []byte, offset int64) (int, error) {
	switch {
	case f.Err() != nil:
		return 0, f.Err()
	case f.file == nil:
		return bytes.NewReader(f.Content).ReadAt(p, offset)
	}
	return f.file.ReadAt(p, offset)
}

// Head returns up to n bytes from the start.
func (f *File) Head(n int) []byte {
	head := make([]byte, n)
	n, _ = f.ReadAt(head, 0) // a failure comes back when the file is read
	return head[:n]
}

// Close releases the file. It was only read, so there is no error worth reporting.
func (f *File) Close() {
	if f.file != nil {
		_ = f.file.Close()
	}
	if f.spooled {
		_ = os.Remove(f.file.Name())
	}
}

// Stem returns a file's name without folder or extension.
func Stem(path string) string {
	name := filepath.Base(path)
	return strings.TrimSuffix(name, filepath.Ext(name))
}

// Same reports whether two files are one: on disk, or by name and content.
func (f *File) Same(other *File) bool {
	if f.file == nil || other.file == nil {
		return f.Path == other.Path && bytes.Equal(f.Content, other.Content)
	}
	a, _ := f.file.Stat()
	b, _ := other.file.Stat()
	return os.SameFile(a, b)
}
