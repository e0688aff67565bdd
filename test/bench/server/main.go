// This program measures the server against its load targets; "make bench-server" runs it.
//
// The yardstick is a bare grpc-go server that sends the same messages. The two take
// turns, each in its own process, under one fleet with a connection a stream. A row
// shows the turn with the median ratio. Memory is read from /proc, so it needs Linux.
//
// Arguments after "--" go to "restock serve", such as --pprof.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"runtime"
	"slices"
	"strings"
	"time"
)

type settings struct {
	binary, scratch, only, routes string
	serveFlags                    []string
	turns, vehicles, policies     int
	turn                          time.Duration
}

func main() {
	var s settings
	flag.StringVar(&s.binary, "restock", "bin/restock", "the `program` to measure")
	flag.StringVar(&s.scratch, "scratch", "bin", "`folder` for about 1 GB of stores; on a real disk, or durability costs nothing")
	flag.StringVar(&s.only, "only", "", "run one `group`: decisions, memory, preload, stored, plans, journal or deployed")
	flag.StringVar(&s.routes, "routes", "../shared/lifelike", "`folder` of the routes whose copies the deployed group serves")
	flag.IntVar(&s.policies, "policies", 10_000, "policies of the deployed group")
	flag.IntVar(&s.vehicles, "vehicles", 50_000, "vehicles of the deployed group, if a process may open that many files")
	flag.IntVar(&s.turns, "turns", 5, "turns for each timed row")
	flag.DurationVar(&s.turn, "turn", 2*time.Second, "length of a turn")
	echo := flag.String("echo", "", "be the yardstick, for the policies in this `folder`")
	flag.Parse()
	s.serveFlags = flag.Args()

	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	var err error
	if *echo != "" {
		err = serveEcho(*echo)
	} else {
		err = run(ctx, s)
	}
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

// run fails if something cannot be measured. A missed target is a result.
func run(ctx context.Context, s settings) error {
	type group struct {
		name    string
		measure func(*lab, context.Context) error
	}
	groups := []group{
		{"decisions", (*lab).decisions}, {"memory", (*lab).memory}, {"preload", (*lab).preload}, {"stored", (*lab).stored},
		{"plans", (*lab).plans}, {"journal", (*lab).journal}, {"deployed", (*lab).deployed},
	}
	groups = slices.DeleteFunc(groups, func(g group) bool { return !strings.HasPrefix(g.name, s.only) })
	if len(groups) == 0 || min(s.turns, s.vehicles, s.policies) < 1 || s.turn <= 0 {
		return errors.New("there is nothing to measure; see -help")
	}
	// Both servers run with their own defaults.
	if err := errors.Join(os.Unsetenv("GOGC"), os.Unsetenv("GOMEMLIMIT")); err != nil {
		return err
	}
	l, err := newLab(ctx, s)
	if err != nil {
		return err
	}
	defer os.RemoveAll(l.dir)
	fmt.Printf("%s/%s, %d cores shared by server and fleet, %s\n\n", runtime.GOOS, runtime.GOARCH, runtime.GOMAXPROCS(0), runtime.Version())
	printHeader()
	for _, g := range groups {
		if err := g.measure(l, ctx); err != nil {
			return fmt.Errorf("%s: %w", g.name, err)
		}
	}
	return nil
}
