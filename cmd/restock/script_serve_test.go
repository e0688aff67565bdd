package main

import (
	"bufio"
	"io"
	"os/exec"
	"regexp"
	"slices"
	"sync"

	"github.com/rogpeppe/go-internal/testscript"
)

var (
	listeningLine = regexp.MustCompile(`msg=listening grpc=(\S+) http=(\S+)`)
	// scriptServers holds the function that kills each script's server.
	scriptServers sync.Map
)

// scriptServe is "serve [FLAG...]": it starts a server on free ports and on the
// script's own store, and sets $RESTOCK_SERVER and $HTTP. "! serve" kills it.
func scriptServe(ts *testscript.TestScript, negated bool, args []string) {
	kill := func() {
		if stop, running := scriptServers.LoadAndDelete(ts); running {
			stop.(func())()
		}
	}
	if kill(); negated {
		return
	}
	server := exec.Command("restock", slices.Concat([]string{"serve", "--listen=127.0.0.1:0", "--http-listen=127.0.0.1:0", "--store=restock.db"}, args)...)
	server.Dir, server.Env = ts.MkAbs("."), []string{"HOME=" + ts.Getenv("HOME")}
	log, err := server.StderrPipe()
	ts.Check(err)
	ts.Check(server.Start())
	scriptServers.Store(ts, func() {
		_ = server.Process.Kill()
		_ = server.Wait()
	})
	ts.Defer(kill)
	for lines := bufio.NewScanner(log); lines.Scan(); ts.Logf("%s", lines.Text()) {
		if addresses := listeningLine.FindStringSubmatch(lines.Text()); addresses != nil {
			ts.Setenv("RESTOCK_SERVER", addresses[1])
			ts.Setenv("HTTP", addresses[2])
			go func() { _, _ = io.Copy(io.Discard, log) }()
			return
		}
	}
	ts.Fatalf("the server ended before it listened")
}
