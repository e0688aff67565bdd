package textfile

import (
	"fmt"
	"io"
	"os"
)

// ReadFile is os.ReadFile with a limit, which also holds for pipes and devices.
// It decodes nothing.
func ReadFile(path string, limit int64) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()

	tooLarge := fmt.Errorf("%s: the file is larger than the limit of %d bytes", path, limit)
	switch info, err := file.Stat(); {
	case err != nil:
		return nil, err
	case info.IsDir():
		return nil, fmt.Errorf("%s: is a folder, not a file", path)
	case info.Size() > limit:
		return nil, tooLarge
	}
	data, err := io.ReadAll(io.LimitReader(file, limit+1))
	if err != nil {
		return nil, err
	}
	if int64(len(data)) > limit {
		return nil, tooLarge
	}
	return data, nil
}
