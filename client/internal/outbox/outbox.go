// Package outbox keeps days' events on disk, before and after they are sent.
//
// Each batch of events is a file that never changes: a RecordEventsRequest in JSON.
// It is written to outbox/, and moved to days/DAY/ once the server has it. No two
// writers share a source, so none needs a lock.
package outbox

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"

	"google.golang.org/protobuf/encoding/protojson"

	"github.com/restockd/restock/internal/daylog"
	"github.com/restockd/restock/internal/textfile"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

const maxFileBytes = 16 * daylog.MaxBytes

// Batch is events of one day that are kept and sent together.
type Batch = restockv1.RecordEventsRequest

// Folder is the folder's path. The empty one keeps nothing, and never fails.
type Folder string

// Key names a day on any file system, whatever its ids hold.
func Key(routeID, dayID string) string {
	sum := sha256.Sum256(fmt.Appendf(nil, "%d %s%s", len(routeID), routeID, dayID))
	return hex.EncodeToString(sum[:12])
}

func (f Folder) outbox() string        { return filepath.Join(string(f), "outbox") }
func (f Folder) day(key string) string { return filepath.Join(string(f), "days", key) }

func keyOf(batch *Batch) string { return Key(batch.RouteId, batch.DayId) }

func nameOf(batch *Batch) string {
	first := batch.Events[0]
	return fmt.Sprintf("%s-%s-%06d.json", keyOf(batch), Key("", first.Source), first.Sequence)
}

// Add keeps a batch that is still to be sent.
func (f Folder) Add(batch *Batch) error { return f.write(f.outbox(), batch) }

// Keep keeps a batch that came from the server.
func (f Folder) Keep(batch *Batch) error { return f.write(f.day(keyOf(batch)), batch) }

func (f Folder) write(dir string, batch *Batch) error {
	text, err := protojson.MarshalOptions{UseProtoNames: true}.Marshal(batch)
	if err != nil {
		return err
	}
	return f.writeFile(dir, nameOf(batch), text)
}

func (f Folder) writeFile(dir, name string, content []byte) error {
	if f == "" {
		return nil
	}
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return err
	}
	if err := textfile.WriteFile(filepath.Join(dir, name), content, 0o600); err != nil {
		return err
	}
	// The new name must outlast a flat battery too. Not every system can sync a folder.
	if folder, err := os.Open(dir); err == nil {
		_ = folder.Sync()
		folder.Close()
	}
	return nil
}

// MarkSent takes a batch out of the outbox. If that fails, it is only sent again.
func (f Folder) MarkSent(batch *Batch) {
	if dir := f.day(keyOf(batch)); f != "" && os.MkdirAll(dir, 0o700) == nil {
		_ = os.Rename(filepath.Join(f.outbox(), nameOf(batch)), filepath.Join(dir, nameOf(batch)))
	}
}

// Unsent returns the batches in the outbox: those of one day, or all if key is empty.
// An error names the files that could not be read; the rest are returned with it.
func (f Folder) Unsent(key string) ([]*Batch, error) { return f.read(f.outbox(), key) }

// Sent returns the batches of a day that the server has, as Unsent does. Call it
// after Unsent, so as not to miss one that is just being moved.
func (f Folder) Sent(key string) ([]*Batch, error) { return f.read(f.day(key), key) }

func (f Folder) read(dir, key string) (batches []*Batch, err error) {
	if f == "" {
		return nil, nil
	}
	entries, err := os.ReadDir(dir)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	for _, entry := range entries {
		if !strings.HasPrefix(entry.Name(), key) || filepath.Ext(entry.Name()) != ".json" {
			continue
		}
		if batch, readErr := readBatch(filepath.Join(dir, entry.Name())); readErr == nil {
			batches = append(batches, batch)
		} else if !errors.Is(readErr, fs.ErrNotExist) {
			err = errors.Join(err, readErr)
		}
	}
	return batches, err
}

func readBatch(path string) (*Batch, error) {
	text, err := textfile.ReadFile(path, maxFileBytes)
	if err != nil {
		return nil, err
	}
	batch := new(Batch)
	if err := (protojson.UnmarshalOptions{DiscardUnknown: true}).Unmarshal(text, batch); err != nil {
		return nil, fmt.Errorf("%s is damaged: %w", path, err)
	}
	if len(batch.Events) == 0 || nameOf(batch) != filepath.Base(path) {
		return nil, fmt.Errorf("%s does not hold the events that its name says", path)
	}
	return batch, nil
}

// Forget removes what is kept of a day, except what is still to be sent.
func (f Folder) Forget(key string) {
	if f != "" {
		_ = os.RemoveAll(f.day(key))
	}
}

// Sweep forgets the days that have not changed for long and have nothing left to send.
func (f Folder) Sweep(age time.Duration, exceptKey string) {
	if f == "" {
		return
	}
	entries, _ := os.ReadDir(f.day(""))
	for _, entry := range entries {
		if info, err := entry.Info(); err != nil || time.Since(info.ModTime()) < age || entry.Name() == exceptKey {
			continue
		}
		if unsent, err := f.Unsent(entry.Name()); err == nil && len(unsent) == 0 {
			f.Forget(entry.Name())
		}
	}
}
