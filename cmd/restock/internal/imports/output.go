package imports

import (
	"bytes"
	"fmt"
	"strings"

	"github.com/dustin/go-humanize/english"
	"github.com/spf13/cobra"

	"github.com/restockd/restock/cmd/restock/internal/cli"
	"github.com/restockd/restock/cmd/restock/internal/imports/routedir"
	"github.com/restockd/restock/internal/routefile"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// Output writes routes. All are encoded before the first is written.
type Output struct {
	dir    string
	asJSON bool
}

// Register adds the flags.
func (o *Output) Register(cmd *cobra.Command) {
	cmd.Flags().StringVarP(&o.dir, "output", "o", "", "write a file for each route into this `folder`")
	cmd.Flags().BoolVar(&o.asJSON, "json", false, "write JSON, one route a line, not YAML")
}

// Write writes the routes to standard output or a folder.
func (o *Output) Write(cmd *cobra.Command, routes []*restockv1.Route) error {
	files := make([]routedir.File, len(routes))
	for i, route := range routes {
		data, err := o.encode(route)
		if err != nil {
			return fmt.Errorf("route %q: %w", route.GetId(), err)
		}
		files[i] = routedir.File{ID: route.GetId(), Data: data}
	}
	if o.dir != "" {
		return o.writeFiles(cmd, files)
	}
	for i, file := range files {
		if i > 0 && !o.asJSON {
			file.Data = append([]byte("---\n"), file.Data...)
		}
		if _, err := cmd.OutOrStdout().Write(file.Data); err != nil {
			return err
		}
	}
	if len(files) > 1 && !o.asJSON {
		cmd.PrintErrf("These are %d routes, and a route file holds one: -o FOLDER writes a file for each.\n", len(files))
	}
	return nil
}

func (o *Output) encode(route *restockv1.Route) ([]byte, error) {
	if !o.asJSON {
		return routefile.Marshal(route)
	}
	var line bytes.Buffer
	err := cli.PrintJSON(&line, route)
	return line.Bytes(), err
}

func (o *Output) writeFiles(cmd *cobra.Command, files []routedir.File) error {
	extension := ".yaml"
	if o.asJSON {
		extension = ".json"
	}
	paths, err := routedir.Write(o.dir, extension, files)
	if err != nil {
		return err
	}
	const shown = 8
	count, list := english.Plural(len(paths), "route", ""), strings.Join(paths[:min(len(paths), shown)], ", ")
	if len(paths) > shown {
		list += fmt.Sprintf(" and %d more", len(paths)-shown)
	}
	cmd.PrintErrf("Wrote %s: %s\n", count, cli.Printable(list))
	return nil
}
