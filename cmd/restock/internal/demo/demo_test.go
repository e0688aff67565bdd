package demo

import (
	"bufio"
	"context"
	"io"
	"net"
	"strings"
	"testing"
	"time"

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
	d := &demo{config: server.DefaultConfig(), stopInterval: 10 * time.Millisecond}
	d.config.Listen, d.config.HTTPListen = taken.Addr().String(), taken.Addr().String()

	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	said, stderr := io.Pipe()
	cmd := d.command()
	cmd.SetArgs([]string{})
	cmd.SetOut(io.Discard)
	cmd.SetErr(stderr)
	go func() { stderr.CloseWithError(cmd.ExecuteContext(ctx)) }()

	lines, checked := bufio.NewScanner(said), false
	for lines.Scan() {
		if address, ok := strings.CutPrefix(lines.Text(), "  restock routes list --server "); ok {
			checkFleet(t, address)
			checked = true
			interrupt()
		} else if strings.HasPrefix(lines.Text(), "warning") {
			t.Error(lines.Text())
		}
	}
	if !checked || lines.Err() != nil {
		t.Errorf("gave an address: %v; ended with %v", checked, lines.Err())
	}
}

func checkFleet(t *testing.T, address string) {
	c, err := client.New(address, client.Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer c.Close()
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	if _, err := c.Decide(ctx, &restockv1.Report{RouteId: "gas-cylinders", Customer: "depot"}); err != nil {
		t.Errorf("an example route: %v", err)
	}

	report, err := c.Journal().ReportDays(ctx, &restockv1.ReportDaysRequest{})
	if err != nil || len(report.Routes) != len(fleet) {
		t.Fatalf("the results are %v, %v", report, err)
	}
	for _, route := range report.Routes {
		if route.Total.Days < 20 || len(route.Weeks) < 4 || len(route.Warnings) > 0 {
			t.Errorf("the results of %s are %v, with the warnings %q", route.RouteId, route.Total, route.Warnings)
		}
	}

	// The board's vehicles drive on until all but the visitor's are home.
	board, err := c.Journal().WatchDays(ctx, &restockv1.WatchDaysRequest{Date: time.Now().Format(time.DateOnly)})
	states := make(map[string]restockv1.DayState)
	for home := 0; home < len(fleet)-1 || len(states) < len(fleet); {
		var news *restockv1.WatchDaysResponse
		if err == nil {
			news, err = board.Recv()
		}
		if err != nil {
			t.Fatalf("%v, with the board at %v", err, states)
		}
		if day := news.Day; day != nil && states[day.RouteId] != day.State {
			if states[day.RouteId] = day.State; day.State == restockv1.DayState_DAY_STATE_ENDED {
				home++
			}
		}
	}
	if state := states[visitorsRound.id]; state != restockv1.DayState_DAY_STATE_PLANNED {
		t.Errorf("the visitor's day is %v", state)
	}
}
