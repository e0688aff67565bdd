// These tests keep vectors.json true. To add to it, change make_test.go and run
// go test ./test/vectors -update.
package vectors_test

import (
	"encoding/json"
	"flag"
	"os"
	"testing"

	"github.com/google/go-cmp/cmp"
	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/testing/protocmp"

	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver/policy"
)

const path = "../../docs/policy-vectors/vectors.json"

var update = flag.Bool("update", false, "write "+path+" anew")

type vectors struct {
	Policies []policyVectors `json:"policies"`
	BadFiles []badFile       `json:"bad_files"`
	Format2  []policyVectors `json:"format_2_policies"`
}

type policyVectors struct {
	Name  string          `json:"name"`
	File  []byte          `json:"file"`
	File2 []byte          `json:"file_2"`
	ID    string          `json:"policy_id"`
	Body  json.RawMessage `json:"body"`
	Cases []vector        `json:"cases"`
}

type vector struct {
	Report   json.RawMessage `json:"report"`
	Decision json.RawMessage `json:"decision,omitempty"`
	Refusal  *refusal        `json:"refusal,omitempty"`
}

type refusal struct {
	Reason string `json:"reason"`
	Field  string `json:"field"`
}

type badFile struct {
	Name string `json:"name"`
	File []byte `json:"file"`
}

func TestDecideGivesTheVectors(t *testing.T) {
	v := load(t)
	for _, set := range append(v.Policies, v.Format2...) {
		t.Run(set.Name, func(t *testing.T) {
			checkFile(t, set, set.File)
			checkFile(t, set, set.File2)
		})
	}
}

func checkFile(t *testing.T, set policyVectors, file []byte) {
	p, err := policy.Decode(file)
	must(t, err)
	if diff := cmp.Diff(parse(t, set.Body, new(restockv1.PolicyFile)), p.File(), protocmp.Transform()); diff != "" {
		t.Errorf("the body differs from the file (-body +file):\n%s", diff)
	}
	if p.ID() != set.ID {
		t.Errorf("the id is %s, want %s", p.ID(), set.ID)
	}
	actions := map[restockv1.Action]bool{}
	for _, c := range set.Cases {
		got, err := p.Decide(parse(t, c.Report, new(restockv1.Report)))
		if diff := cmp.Diff(c.Refusal, refusalOf(err)); diff != "" {
			t.Errorf("%s (-want +got):\n%s", c.Report, diff)
		}
		if err != nil || c.Refusal != nil {
			continue
		}
		if diff := cmp.Diff(parse(t, c.Decision, new(restockv1.Decision)), got, protocmp.Transform()); diff != "" {
			t.Errorf("%s (-want +got):\n%s", c.Report, diff)
		}
		actions[got.Action] = true
	}
	if len(actions) != len(restockv1.Action_name)-1 {
		t.Errorf("the vectors reach only %v", actions)
	}
}

func TestDecodeRefusesTheBadFiles(t *testing.T) {
	for _, bad := range load(t).BadFiles {
		if _, err := policy.Decode(bad.File); err == nil {
			t.Errorf("%s: it was accepted", bad.Name)
		}
	}
}

func load(t *testing.T) vectors {
	t.Helper()
	if *update {
		must(t, os.WriteFile(path, format(t, makeVectors(t)), 0o644))
	}
	data, err := os.ReadFile(path)
	must(t, err)
	var v vectors
	must(t, json.Unmarshal(data, &v))
	if len(v.Policies) == 0 || len(v.BadFiles) == 0 {
		t.Fatalf("%s lacks policies or bad files", path)
	}
	return v
}

func refusalOf(err error) *refusal {
	if err == nil {
		return nil
	}
	return &refusal{Reason: fault.From(err).Reason, Field: fault.From(err).Field}
}

func parse[M proto.Message](t *testing.T, data []byte, message M) M {
	t.Helper()
	must(t, protojson.Unmarshal(data, message))
	return message
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
