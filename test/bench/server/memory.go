package main

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"strings"
	"time"

	"github.com/restockd/restock/cmd/restock/load"
	"github.com/restockd/restock/test/child"
)

func (l *lab) memory(ctx context.Context) error {
	const vehicles, routes = 10_000, 1000
	if err := l.fill(ctx, "memory.db", routes, l.paper); err != nil {
		return err
	}
	peak := func(server *child.Server, err error) (float64, error) {
		if err != nil {
			return 0, err
		}
		defer server.Kill()
		connected, err := l.connect(ctx, server, vehicles, routes)
		if err != nil {
			return 0, err
		}
		defer connected.Close()
		if _, err := play(ctx, connected, load.Pace{Rate: vehicles / 2, Duration: 6 * time.Second}); err != nil {
			return 0, err
		}
		return peakMiB(server)
	}
	ours, err := peak(l.serve("memory.db"))
	if err != nil {
		return err
	}
	theirs, err := peak(l.echo(l.paper))
	if err != nil {
		return err
	}
	r := row{work: "Peak memory, 10,000 vehicles on 1,000 routes", against: "the echo", format: "%.0f MiB", target: 1.5}
	r.add(ours, theirs)
	r.print()
	return nil
}

// peakMiB returns the most resident memory that a process has had.
func peakMiB(server *child.Server) (float64, error) {
	status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", server.Pid))
	if err != nil {
		return 0, err
	}
	_, rest, _ := strings.Cut(string(status), "VmHWM:")
	var kib float64
	_, err = fmt.Sscan(rest, &kib)
	return kib / 1024, err
}

// processorTime returns what a process has used so far, over all of its threads.
func processorTime(server *child.Server) (time.Duration, error) {
	const tick = 10 * time.Millisecond // USER_HZ is 100 wherever Go runs on Linux
	stat, err := os.ReadFile(fmt.Sprintf("/proc/%d/stat", server.Pid))
	if err != nil {
		return 0, err
	}
	afterName := strings.Fields(string(stat[bytes.LastIndexByte(stat, ')')+1:]))
	var user, system time.Duration
	_, err = fmt.Sscan(strings.Join(afterName[11:], " "), &user, &system)
	return (user + system) * tick, err
}
