package compat

import (
	"bufio"
	"bytes"
	"fmt"
	"strings"
	"testing"
)

func TestAReleasedDriverWorksOnlineAndThenOffline(t *testing.T) {
	eachRoute(t, func(t *testing.T, r release, route, name string) {
		old, server := r.program(t), today(t).serve()
		old.run("", "routes", "put", route, "--server", server.GRPC)
		reports := lines(read(t, r.path("answers", name+".txt")))

		var warnings bytes.Buffer
		drive := old.command("drive", "--route", name, "--json", "--server", server.GRPC, "--answer-timeout=30s")
		drive.Stderr = &warnings
		in, err := drive.StdinPipe()
		must(t, err)
		out, err := drive.StdoutPipe()
		must(t, err)
		must(t, drive.Start())
		t.Cleanup(func() { _ = drive.Process.Kill() })
		answers := bufio.NewScanner(out)
		day := func(reports []string) (decisions []string) {
			for _, report := range reports {
				fmt.Fprintln(in, report)
				if !answers.Scan() || !strings.Contains(answers.Text(), `"action"`) {
					t.Fatalf("%s: got %q", report, answers.Text())
				}
				decisions = append(decisions, answers.Text())
			}
			return decisions
		}

		online := day(reports)
		server.Kill()
		offline := day(reports[1:])
		must(t, in.Close())
		must(t, drive.Wait())
		if !strings.Contains(warnings.String(), "offline") {
			t.Errorf("the driver was not told of the outage: %q", &warnings)
		}
		for i, got := range offline {
			if want := online[i+1]; withoutRequestID(got) != withoutRequestID(want) {
				t.Errorf("%s:\noffline %s\n online %s", reports[i+1], got, want)
			}
		}
	})
}

func withoutRequestID(decision string) string {
	before, rest, _ := strings.Cut(decision, `"request_id":`)
	_, after, _ := strings.Cut(rest, ",")
	return before + after
}
