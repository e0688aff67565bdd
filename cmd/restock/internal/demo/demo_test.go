package demo

import (
	"bufio"
	"context"
	"io"
	"net"
	"strings"
	"testing"

	"github.com/restockd/restock/client"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/server"
)

func TestDemoKeepsServingThoughItsPortsAreTaken(t *testing.T) {
	taken, err := net.Listen("tcp", freePort)
	if err != nil {
		t.Fatal(err)
	}
	defer taken.Close()
	d := &demo{config: server.DefaultConfig()}
	d.config.Listen, d.config.HTTPListen = taken.Addr().String(), taken.Addr().String()

	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	said, stderr := io.Pipe()
	cmd := d.command()
	cmd.SetArgs([]string{})
	cmd.SetOut(io.Discard)
	cmd.SetErr(stderr)
	go func() { stderr.CloseWithError(cmd.ExecuteContext(ctx)) }()

	lines, answered := bufio.NewScanner(said), false
	for lines.Scan() {
		if address, ok := strings.CutPrefix(lines.Text(), "  restock routes list --server "); ok {
			c, err := client.New(address, client.Options{})
			if err != nil {
				t.Fatal(err)
			}
			decision, err := c.Decide(ctx, &restockv1.Report{RouteId: "gas-cylinders", Customer: "depot"})
			answered = err == nil && decision.Action == restockv1.Action_ACTION_START
			c.Close()
			interrupt()
		}
	}
	if !answered || lines.Err() != nil {
		t.Errorf("answered at the address it gave: %v; ended with %v", answered, lines.Err())
	}
}

func TestDemoVehicleFollowsTheModel(t *testing.T) {
	v := demoVehicle{capacity: 6, goods: 2, collected: 3}
	if z, r := v.serve(2.5, 4); z != -0.5 || r != -1 {
		t.Errorf("short both ways: z = %v, r = %v", z, r)
	}
	v.follow([]*restockv1.Step{{Unload: 6, GoodsOnDeparture: 3.5}, {Deliver: 0.5, Collect: 1, GoodsOnDeparture: 3}, {GoodsOnDeparture: 3}})
	if z, r := v.serve(1, 0.5); z != 2 || r != 2.5 {
		t.Errorf("after one trip: z = %v, r = %v", z, r)
	}
}
