//go:build unix

package e2e

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/test/child"
	"github.com/restockd/restock/test/testenv"
)

// driveAndDie gives lines to drive --amounts, and kills it as soon as it has answered them.
func driveAndDie(t *testing.T, address, home string, lines []string) (answers []string) {
	cmd := child.Command(testenv.Binary(t), "drive", "--amounts", "--route=paper", "--date=2026-01-05", "--answer-timeout=1m", "--server", address)
	cmd.Env = append(cmd.Env, "HOME="+home)
	in, err := cmd.StdinPipe()
	must(t, err)
	out, err := cmd.StdoutPipe()
	must(t, err)
	must(t, cmd.Start())
	_, err = io.WriteString(in, strings.Join(lines, "\n")+"\n")
	must(t, err)
	for scanner := bufio.NewScanner(out); len(answers) < len(lines) && scanner.Scan(); {
		answers = append(answers, scanner.Text())
	}
	must(t, cmd.Process.Kill())
	_ = cmd.Wait() // it reports the kill
	return answers
}

func TestADriveThatIsKilledInADeadZoneLosesNothing(t *testing.T) {
	t.Parallel()
	s := serve(t, newFile(t))
	s.put(paper(t))
	lines := []string{"depot"}
	for customer := 1; customer <= 8; customer++ {
		lines = append(lines, fmt.Sprintf("%d %d.5 1.25", customer, customer%3))
	}
	unbroken := s.cli(strings.Join(lines, "\n"), "drive", "--amounts", "--route=paper", "--date=2026-01-04", "--answer-timeout=1m")

	via, home := newLink(t, s.GRPC), t.TempDir()
	answers := driveAndDie(t, via.Addr, home, lines[:3])
	via.cut()
	answers = append(answers, driveAndDie(t, via.Addr, home, lines[3:6])...)
	answers = append(answers, driveAndDie(t, via.Addr, home, lines[6:])...)
	if want := strings.Split(strings.TrimSpace(unbroken), "\n"); !slices.Equal(answers, want) {
		t.Errorf("got %q\nwant %q", answers, want)
	}

	via.lead(s.GRPC)
	send := child.Command(testenv.Binary(t), "drive", "--amounts", "--route=paper", "--server", via.Addr)
	send.Env = append(send.Env, "HOME="+home)
	must(t, send.Run())
	recorded, err := s.Journal().GetDay(bounded(t), &restockv1.GetDayRequest{RouteId: "paper", DayId: "2026-01-05"})
	must(t, err)
	if day := recorded.Day; day.State != restockv1.DayState_DAY_STATE_ENDED || len(day.Visits) != 8 {
		t.Errorf("the server has %v", day)
	}
}
