// Package source opens the files that are imported.
package source

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/dustin/go-humanize"
)

// File can be read any number of times, even if it came through a pipe: what one
// row leaves open may be settled by the last.
type File struct {
	Path string

	file    *os.File
	size    int64
	spooled bool // and still to be removed
}

// Open refuses a file of more than limit bytes.
func Open(path string, limit int64) (*File, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	f := &File{Path: path, file: file}
	if err := f.measure(limit); err != nil {
		f.Close()
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return f, nil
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
	default:
		if err := f.spool(limit + 1); err != nil {
			return err
		}
	}
	switch {
	case f.size == 0:
		return errors.New("the file is empty")
	case f.size > limit:
		return fmt.Errorf("the file is larger than the limit of %s", humanize.IBytes(uint64(limit)))
	}
	return nil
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
func (f *File) Reader() *io.SectionReader { return io.NewSectionReader(f.file, 0, f.size) }

// Head returns up to n bytes from the start.
func (f *File) Head(n int) []byte {
	head := make([]byte, n)
	n, _ = f.file.ReadAt(head, 0) // a failure comes back when the file is read
	return head[:n]
}

// Close releases the file. It was only read, so there is no error worth reporting.
func (f *File) Close() {
	_ = f.file.Close()
	if f.spooled {
		_ = os.Remove(f.file.Name())
	}
}

// Stem returns a file's name without folder or extension.
func Stem(path string) string {
	name := filepath.Base(path)
	return strings.TrimSuffix(name, filepath.Ext(name))
}
