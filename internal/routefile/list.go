package routefile

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

var extensions = []string{".yaml", ".yml", ".json"}

// List replaces each folder among the paths with the route files directly in it,
// in order of name, and drops repeats. A folder without any is an error. Other
// paths are kept even if they do not exist, for the reader to report.
func List(paths ...string) ([]string, error) {
	var files []string
	listed := map[string]bool{}
	for _, path := range paths {
		found, err := expand(path)
		if err != nil {
			return nil, err
		}
		for _, file := range found {
			if clean := filepath.Clean(file); !listed[clean] {
				listed[clean] = true
				files = append(files, file)
			}
		}
	}
	return files, nil
}

func expand(path string) (files []string, err error) {
	if info, err := os.Stat(path); err != nil || !info.IsDir() {
		return []string{path}, nil
	}
	entries, err := os.ReadDir(path)
	if err != nil {
		return nil, err
	}
	for _, entry := range entries {
		name := strings.ToLower(entry.Name())
		if !entry.IsDir() && !strings.HasPrefix(name, ".") && slices.Contains(extensions, filepath.Ext(name)) {
			files = append(files, filepath.Join(path, entry.Name()))
		}
	}
	if len(files) == 0 {
		return nil, fmt.Errorf("%s: the folder holds no route file (%s)", path, strings.Join(extensions, ", "))
	}
	return files, nil
}
