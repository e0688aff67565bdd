// Package routedir writes routes into a folder: a file a route, and all of them or none.
package routedir

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/restockd/restock/internal/routefile"
)

// File is an encoded route.
type File struct {
	ID   string
	Data []byte
}

// Write returns the path that it gave each file. It replaces an earlier file of the same
// route, and never a file of anything else.
func Write(dir, extension string, files []File) (paths []string, err error) {
	if _, missing := os.Stat(dir); errors.Is(missing, fs.ErrNotExist) {
		defer func() {
			if err != nil {
				_ = os.Remove(dir)
			}
		}()
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, err
	}
	if paths, err = choosePaths(dir, extension, files); err != nil {
		return nil, err
	}
	stage, err := os.MkdirTemp(dir, ".restock-import-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(stage)
	for i, file := range files {
		if err := os.WriteFile(staged(stage, "new", i), file.Data, 0o666); err != nil {
			return nil, fmt.Errorf("write %s: %w", paths[i], errors.Unwrap(err))
		}
	}
	return paths, commit(stage, paths)
}

func staged(stage, kind string, i int) string { return filepath.Join(stage, fmt.Sprint(kind, i)) }

// choosePaths compares names without case, as the disks of macOS and Windows do.
func choosePaths(dir, extension string, files []File) ([]string, error) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, err
	}
	existing := map[string][]fs.DirEntry{}
	for _, entry := range entries {
		key := strings.ToLower(entry.Name())
		existing[key] = append(existing[key], entry)
	}
	paths, chosen := make([]string, len(files)), map[string]bool{}
	for i, file := range files {
		for _, stem := range stems(file.ID) {
			name := stem + extension
			key := strings.ToLower(name)
			own := slices.IndexFunc(existing[key], func(entry fs.DirEntry) bool { return holds(dir, entry, file.ID) })
			if chosen[key] || own < 0 && len(existing[key]) > 0 {
				continue
			}
			if own >= 0 {
				name = existing[key][own].Name()
			}
			paths[i], chosen[key] = filepath.Join(dir, name), true
			break
		}
		if paths[i] == "" {
			return nil, fmt.Errorf("%s: other files have every name that route %q could have", dir, file.ID)
		}
	}
	return paths, nil
}

func holds(dir string, entry fs.DirEntry, id string) bool {
	if !entry.Type().IsRegular() {
		return false
	}
	route, err := routefile.Read(filepath.Join(dir, entry.Name()))
	return err == nil && route.GetId() == id
}

// commit moves the staged files into place, and puts the old ones back if one fails.
func commit(stage string, paths []string) error {
	for i, path := range paths {
		err := keepOld(path, staged(stage, "old", i))
		if err == nil {
			err = os.Rename(staged(stage, "new", i), path)
		}
		if err == nil {
			continue
		}
		for done, path := range paths[:i] {
			if errors.Is(os.Rename(staged(stage, "old", done), path), fs.ErrNotExist) {
				_ = os.Remove(path)
			}
		}
		return fmt.Errorf("write %s: %w", path, errors.Unwrap(err))
	}
	return nil
}

// keepOld copies a file that is about to be replaced. Moving it would leave a moment
// without it.
func keepOld(path, copyPath string) error {
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	if err != nil {
		return err
	}
	return os.WriteFile(copyPath, data, 0o666)
}
