// Package child runs a server as a process of its own, for fault tests and benchmarks.
package child

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"slices"
	"strings"
	"sync"
	"syscall"
	"time"
)

const patience = 30 * time.Second

// Server is a running process.
type Server struct {
	// GRPC and HTTP are the addresses that it listens on.
	GRPC, HTTP string
	Pid        int

	cmd    *exec.Cmd
	exited chan struct{}
	err    error
	mu     sync.Mutex
	log    strings.Builder
}

// Serve starts "restock serve" on free loopback ports. Later flags win.
func Serve(binary, store string, flags ...string) (*Server, error) {
	args := []string{"serve", "--listen=127.0.0.1:0", "--http-listen=127.0.0.1:0", "--log-format=json", "--store=" + store}
	return Start(binary, append(args, flags...)...)
}

// Start starts a program and waits for it to log, in JSON, that it is listening.
func Start(binary string, args ...string) (*Server, error) {
	s := &Server{cmd: Command(binary, args...), exited: make(chan struct{})}
	stderr, err := s.cmd.StderrPipe()
	if err != nil {
		return nil, err
	}
	if err := s.cmd.Start(); err != nil {
		return nil, err
	}
	s.Pid = s.cmd.Process.Pid
	listening := make(chan struct{})
	go s.readLog(stderr, listening)
	select {
	case <-listening:
		return s, nil
	case <-s.exited:
	case <-time.After(patience):
		s.Kill()
	}
	return nil, fmt.Errorf("the server did not start: %w\n%s", s.err, s.Log())
}

// Command is exec.Command without the user's RESTOCK_* settings.
func Command(binary string, args ...string) *exec.Cmd {
	cmd := exec.Command(binary, args...)
	cmd.Env = slices.DeleteFunc(os.Environ(), func(variable string) bool { return strings.HasPrefix(variable, "RESTOCK_") })
	endWithParent(cmd)
	return cmd
}

func (s *Server) readLog(stderr io.Reader, listening chan<- struct{}) {
	for lines, err := bufio.NewReader(stderr), error(nil); err == nil; {
		var line []byte
		line, err = lines.ReadBytes('\n')
		s.mu.Lock()
		s.log.Write(line)
		s.mu.Unlock()
		var record struct{ Msg, GRPC, HTTP string }
		if s.GRPC == "" && json.Unmarshal(line, &record) == nil && record.Msg == "listening" {
			s.GRPC, s.HTTP = record.GRPC, record.HTTP
			close(listening)
		}
	}
	s.err = s.cmd.Wait()
	close(s.exited)
}

// Log returns all that the server has written to standard error.
func (s *Server) Log() string {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.log.String()
}

// Kill ends the server without warning, and waits until it is gone.
func (s *Server) Kill() {
	_ = s.cmd.Process.Kill()
	<-s.exited
}

// Stop asks the server to end, and returns an error unless it does so cleanly and in time.
func (s *Server) Stop() error {
	_ = s.cmd.Process.Signal(syscall.SIGTERM)
	select {
	case <-s.exited:
		return s.err
	case <-time.After(patience):
		s.Kill()
		return fmt.Errorf("the server still ran %v after SIGTERM", patience)
	}
}
