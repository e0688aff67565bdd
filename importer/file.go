package importer

import (
	"context"
	"slices"

	"github.com/restockd/restock/importer/internal/source"
)

// MaxRowsInMemory limits each table of a file that is given as [Bytes].
const MaxRowsInMemory = 500_000

const maxUnpackedInMemory = 128 << 20

// File is a user's file. The zero value is no file.
type File struct{ input *source.Input }

// Path returns the file at a path.
func Path(path string) File { return File{&source.Input{Path: path}} }

// Bytes returns a file that is held in memory. Its name is only a label: an import of such
// files touches no disk.
func Bytes(name string, content []byte) File {
	if content == nil {
		content = []byte{}
	}
	return File{&source.Input{Path: name, Content: content, MaxRows: MaxRowsInMemory, MaxUnpacked: maxUnpackedInMemory}}
}

// opener opens the files of one import, and keeps the first failure.
type opener struct {
	ctx   context.Context
	names []string
	files []*source.File
	err   error
}

// open returns nil for no file.
func (o *opener) open(f File, limit int64) *source.File {
	if f.input == nil || o.err != nil {
		return nil
	}
	input := *f.input
	input.Context, o.names = o.ctx, append(o.names, input.Path)
	file, err := source.Open(input, limit)
	if o.err = err; err == nil {
		o.files = append(o.files, file)
	}
	return file
}

// openAll opens a file that is named twice only once.
func (o *opener) openAll(files []File, limit int64) (opened []*source.File) {
	for _, f := range files {
		if file := o.open(f, limit); file != nil && !slices.ContainsFunc(opened, file.Same) {
			opened = append(opened, file)
		}
	}
	return opened
}

func (o *opener) close() {
	for _, file := range o.files {
		file.Close()
	}
}
