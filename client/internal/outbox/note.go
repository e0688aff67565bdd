package outbox

import (
	"os"
	"path/filepath"

	"github.com/restockd/restock/internal/textfile"
)

const maxNoteBytes = 4096

// PutNote keeps a few bytes with a day. A note only saves work, so it may be lost.
func (f Folder) PutNote(key, name string, note []byte) { _ = f.writeFile(f.day(key), name, note) }

// Note returns what PutNote kept, or nil.
func (f Folder) Note(key, name string) []byte {
	if f == "" {
		return nil
	}
	note, _ := textfile.ReadFile(filepath.Join(f.day(key), name), maxNoteBytes)
	return note
}

// TakeNote returns a note and removes it. Of several callers, only one gets it.
func (f Folder) TakeNote(key, name string) []byte {
	note := f.Note(key, name)
	if note == nil || os.Remove(filepath.Join(f.day(key), name)) != nil {
		return nil
	}
	return note
}
