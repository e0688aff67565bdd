// Restock solves delivery and pickup routes with uncertain demand, serves their
// policies over gRPC, and tells drivers when to go back to the depot.
//
// Run "restock help" for the commands.
package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"

	"github.com/restockd/restock/cmd/restock/internal/cli"
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	// The first signal asks the command to finish; a second one kills it.
	context.AfterFunc(ctx, stop)
	os.Exit(cli.Execute(ctx, newRootCommand()))
}
