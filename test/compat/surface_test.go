package compat

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"net/http"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// surface is a set of facts that a program may rely on, one a line: that a command,
// a flag, a field of some output or a metric exists, and of what type it is.
type surface map[string]bool

func TestCommandsFlagsFieldsAndMetricsRemain(t *testing.T) {
	eachRelease(t, func(t *testing.T, r release) {
		if r.recording() {
			write(t, r.path("surface.txt"), strings.Join(slices.Sorted(maps.Keys(surfaceOf(r.program(t), r))), "\n")+"\n")
		}
		offered := surfaceOf(today(t), r)
		for _, fact := range lines(read(t, r.path("surface.txt"))) {
			if !offered[fact] {
				t.Errorf("gone: %s", fact)
			}
		}
	})
}

func surfaceOf(p program, r release) surface {
	s := surface{}
	s.addCommand(p, nil)
	s.addLocalOutput(p, r)
	s.addServedOutput(p, r)
	return s
}

var (
	commandsInHelp = regexp.MustCompile(`(?s)\n[A-Z][^\n]*[Cc]ommands:\n(.*?)\n\n`)
	flagInHelp     = regexp.MustCompile(`(?m)^  (?:(-\w), |    )(--[\w-]+)( \S)?`)
)

func (s surface) addCommand(p program, words []string) {
	name := strings.Join(append([]string{"restock"}, words...), " ")
	s["command "+name] = true
	help := p.run("", append(slices.Clone(words), "--help")...)
	for _, flag := range flagInHelp.FindAllStringSubmatch(help, -1) {
		value := ""
		if flag[3] != "" {
			value = " VALUE"
		}
		for _, spelling := range flag[1:3] {
			if spelling != "" {
				s["flag "+name+" "+spelling+value] = true
			}
		}
	}
	for _, list := range commandsInHelp.FindAllStringSubmatch(help, -1) {
		for _, line := range lines(list[1]) {
			s.addCommand(p, append(slices.Clone(words), strings.Fields(line)[0]))
		}
	}
}

func (s surface) addLocalOutput(p program, r release) {
	paper, policy := r.path("routes", "paper.yaml"), r.path("policies", "paper.policy")
	stops, visits := r.path("import", "stops.csv"), r.path("import", "visits.csv")
	for name, args := range map[string][]string{
		"version":            {"version"},
		"solve":              {"solve", paper},
		"solve --customer":   {"solve", paper, "--step=0.25", "--customer=5"},
		"simulate":           {"simulate", paper, "--runs=100"},
		"simulate --history": {"simulate", r.path("routes", "stops.yaml"), "--history", visits},
		"next":               {"next", "--policy", policy, "--customer=5", "--z=-2.75", "--r=2"},
		"import stops":       {"import", "stops", stops, "--capacity=1000", "--history", visits},
	} {
		s.addFields(p.t, name, p.run("", append(args, "--json")...))
	}
	refused := p.command("drive", "--policy", policy, "--json")
	refused.Stdin = strings.NewReader("nobody 1 1\n")
	output, _ := refused.Output() // It exits with 1, and its output is the point.
	s.addFields(p.t, "drive", string(output))
}

func (s surface) addServedOutput(p program, r release) {
	server, paper := p.serve(), r.path("routes", "paper.yaml")
	call := func(name, input string, args ...string) {
		s.addFields(p.t, name, p.run(input, slices.Concat(strings.Fields(name), args, []string{"--json", "--server", server.GRPC})...))
	}
	call("routes put", "", paper)
	call("routes list", "")
	call("routes get", "", "paper")
	call("routes pull", "", "paper", "-o", filepath.Join(p.t.TempDir(), "paper.policy"))
	call("drive", "depot\n1 -1 2\n", "--route=paper")
	call("bench", "", "--route=paper", "--vehicles=1", "--reports=10")

	watch := p.command("routes", "watch", "--json", "--server", server.GRPC)
	events, err := watch.StdoutPipe()
	must(p.t, err)
	must(p.t, watch.Start())
	first, err := bufio.NewReader(events).ReadString('\n')
	must(p.t, err)
	must(p.t, watch.Process.Kill())
	_ = watch.Wait()
	s.addFields(p.t, "routes watch", first)

	small := `{"id": "small", "capacity": 2, "customers": [{"to_depot": 1, "delivery": {"fixed": 1}}]}`
	for _, request := range [][2]string{
		{"POST /v1/decide", `{"report": {"route_id": "paper", "customer": "5", "z": -2.75, "r": 2}}`},
		{"POST /v1/routes?expected_revision=0", small}, {"PUT /v1/routes/small", small},
		{"GET /v1/routes?page_size=1"}, {"GET /v1/routes/small?revision=1"}, {"GET /v1/routes/missing"},
		{"GET /v1/routes/paper/policy?revision=1"}, {"DELETE /v1/routes/small"},
		{"GET /"}, {"GET /healthz"}, {"GET /readyz"}, {"GET /openapi.json"}, {"GET /metrics"},
	} {
		s.addReply(p.t, server.HTTP, request[0], request[1])
	}
	call("routes delete", "", "paper")
}

var ownMetric = regexp.MustCompile(`(?m)^# TYPE (restock_.*)$`)

func (s surface) addReply(t *testing.T, addr, name, body string) {
	method, path, _ := strings.Cut(name, " ")
	request, err := http.NewRequestWithContext(t.Context(), method, "http://"+addr+path, strings.NewReader(body))
	must(t, err)
	request.Header.Set("Content-Type", "application/json")
	response, err := http.DefaultClient.Do(request)
	must(t, err)
	defer response.Body.Close()
	reply, err := io.ReadAll(response.Body)
	must(t, err)

	s[fmt.Sprintf("status %s: %d", name, response.StatusCode)] = true
	for header := range response.Header {
		if strings.HasPrefix(header, "Restock-") {
			s["header "+name+": "+header] = true
		}
	}
	for _, metric := range ownMetric.FindAllSubmatch(reply, -1) {
		s["metric "+string(metric[1])] = true
	}
	if strings.HasPrefix(path, "/v1/") && strings.Contains(response.Header.Get("Content-Type"), "json") {
		s.addFields(t, name, string(reply))
	}
}

// addFields adds the path and type of each field in a sequence of JSON values.
func (s surface) addFields(t *testing.T, name, output string) {
	var add func(path string, value any)
	add = func(path string, value any) {
		switch value := value.(type) {
		case map[string]any:
			for key, inner := range value {
				add(path+"."+key, inner)
			}
		case []any:
			s["field "+path+" list"] = true
			for _, inner := range value {
				add(path+"[]", inner)
			}
		default:
			s[fmt.Sprintf("field %s %T", path, value)] = true
		}
	}
	for decoder := json.NewDecoder(strings.NewReader(output)); decoder.More(); {
		var value any
		if err := decoder.Decode(&value); err != nil {
			t.Fatalf("%s: %v in %q", name, err, output)
		}
		add(name+": ", value)
	}
}
