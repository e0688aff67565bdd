package routes

import (
	"context"
	"io"

	"github.com/spf13/cobra"
	"google.golang.org/protobuf/proto"

	"github.com/restockd/restock/client"
	"github.com/restockd/restock/cmd/restock/internal/cli"
	"github.com/restockd/restock/internal/fault"
	"github.com/restockd/restock/internal/routefile"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// Files are read and sent in batches, so that memory does not grow with the fleet.
const (
	batchRoutes = 1000
	batchBytes  = 2 << 20
)

func newRoutesPutCommand() *cobra.Command {
	var flags routesFlags
	cmd := &cobra.Command{
		Use:   "put FILE|DIR...",
		Short: "Solve and store route files",
		Long: `Have the server solve and store each route. A folder stands for the .yaml, .yml
and .json files directly in it, and - for standard input. A bad route does not
stop the rest, and an unchanged one makes no new revision.`,
		Example: `  restock routes put examples/paper.yaml
  restock routes put examples --json
  restock routes put north.yaml --expected-revision 3`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) == 0 {
				return cli.UsageErrorf("give a route file or a folder of them")
			}
			return nil
		},
	}
	flags.bind(cmd, func(ctx context.Context, remote *client.Client, args []string) error {
		paths, err := routefile.List(args...)
		if err != nil {
			return err
		}
		if len(paths) > 1 && conditions(cmd) != nil {
			return cli.UsageErrorf("--%s needs exactly one route file", expectedRevisionFlag)
		}
		put := routesPut{cmd: cmd, remote: remote, log: newPutLog(cmd, len(paths), flags.asJSON), pathOf: map[string]string{}}
		return put.log.finish(put.all(ctx, paths))
	})
	cmd.Flags().Uint32(expectedRevisionFlag, 0, "fail unless this is the latest revision; 0 if the route must be new")
	return cmd
}

type routesPut struct {
	cmd    *cobra.Command
	remote *client.Client
	log    *putLog
	pathOf map[string]string // by route id
}

func (p *routesPut) all(ctx context.Context, paths []string) error {
	var batch []*routefile.File
	size := 0
	for i, path := range paths {
		if ctx.Err() != nil {
			return ctx.Err()
		}
		if file, err := p.load(path); err != nil {
			p.log.failed(path, "", err)
		} else {
			batch, size = append(batch, file), size+proto.Size(file.Route)
		}
		if len(batch) == batchRoutes || size >= batchBytes || i == len(paths)-1 {
			if err := p.send(ctx, batch); err != nil {
				return err
			}
			batch, size = nil, 0
		}
	}
	return nil
}

func (p *routesPut) load(path string) (file *routefile.File, err error) {
	if path == "-" {
		var data []byte
		if data, err = io.ReadAll(io.LimitReader(p.cmd.InOrStdin(), routefile.MaxBytes+1)); err == nil {
			file, err = routefile.Decode("", data)
		}
	} else {
		file, err = routefile.Load(path)
	}
	if err != nil {
		return nil, err
	}
	// Putting both would leave only the second, and make two revisions on every run.
	if other, taken := p.pathOf[file.Route.Id]; taken {
		return nil, file.Locate(fault.InvalidRoute.Fieldf("id", "%.140q is also the id of %s", file.Route.Id, other))
	}
	p.pathOf[file.Route.Id] = path
	return file, nil
}

func (p *routesPut) send(ctx context.Context, files []*routefile.File) error {
	routes := make([]*restockv1.Route, len(files))
	for i, file := range files {
		routes[i] = file.Route
	}
	record := func(i int, response *restockv1.PutRouteResponse, err error) {
		if id := routes[i].Id; err != nil {
			p.log.failed(p.pathOf[id], id, files[i].Locate(err))
		} else {
			p.log.stored(p.pathOf[id], response)
		}
	}
	if only := conditions(p.cmd); only != nil && len(routes) == 1 {
		response, err := p.remote.PutRoute(ctx, routes[0], only...)
		if client.IsOutage(err) {
			return err
		}
		record(0, response, err)
		return nil
	}
	return p.remote.Preload(ctx, routes, record)
}
