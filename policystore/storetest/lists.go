package storetest

import (
	"slices"
	"strings"

	"github.com/restockd/restock/policystore"
)

func (h handle) lists(fleet, query, after string, limit int, want ...string) {
	h.t.Helper()
	heads, err := h.List(h.t.Context(), fleet, query, after, limit)
	h.t.must(err)
	if got := ids(heads); !slices.Equal(got, want) {
		h.t.Errorf("the list for %.40q after %q is %q, want %q", query, after, got, want)
	}
}

func (h handle) changed(fleet string, after int64, limit int, want ...string) []policystore.Head {
	h.t.Helper()
	heads, err := h.Changes(h.t.Context(), fleet, after, limit)
	h.t.must(err)
	if got := ids(heads); !slices.Equal(got, want) {
		h.t.Fatalf("the changes after %d are %q, want %q", after, got, want)
	}
	return heads
}

func ids(heads []policystore.Head) (ids []string) {
	for _, head := range heads {
		ids = append(ids, head.Route)
	}
	return ids
}

func testPages(t suite) {
	store := t.open()
	for _, id := range []string{"b", "é", "a", "B", "10", "9", "007", "7", "c"} {
		store.write(put(key(id), 1), applied, 1)
	}
	store.write(put(key("a"), 2), applied, 2)
	store.write(deletion(key("c")), applied, 0)
	store.lists("north", "", "", 5, "007", "10", "7", "9", "B")
	store.lists("north", "", "B", 5, "a", "b", "é")
	store.lists("north", "", "é", 5)
	heads, err := store.List(t.Context(), "north", "", "B", 1)
	t.must(err)
	if heads[0].Revision != 2 || string(heads[0].Summary) != "summary2" {
		t.Errorf("the list shows %+v, not the latest revision", heads[0])
	}
}

func testSearch(t suite) {
	store := t.open()
	for id, name := range map[string]string{"a_b": "100% Öl", "axb": "1000 Straße", `c\d`: "Go!", "ΟΔΟΣ": "O'Neil"} {
		write := put(key(id), 1)
		write.Name = name
		store.write(write, applied, 1)
	}
	for query, want := range map[string][]string{
		"A":         {"a_b", "axb"},
		"_":         {"a_b"},
		"0%":        {"a_b"},
		"öL":        {"a_b"},
		"O\u0308l":  {"a_b"},
		"STRASSE":   {"axb"},
		`\`:         {`c\d`},
		"!":         {`c\d`},
		"οδος":      {"ΟΔΟΣ"},
		"'":         {"ΟΔΟΣ"},
		"b100":      nil,
		"' OR ''='": nil,
	} {
		store.lists("north", query, "", 10, want...)
	}
	store.lists("north", "a", "a_b", 10, "axb")
	store.write(put(key("axb"), 2), applied, 2)
	store.lists("north", "strasse", "", 10)
}

// Text that no route can have is absent; it must not pass for an outage.
func testOddText(t suite) {
	store := t.open()
	write := put(key("a"), 1)
	write.Name = "x\x00y\xff"
	store.write(write, applied, 1)
	for _, text := range []string{"a\x00", "\xff", strings.Repeat("é", 100_000)} {
		store.holds(key(text), 0, absent)
		store.write(deletion(key(text)), policystore.Missing, 0)
		store.lists("north", text, "", 10)
		store.lists("north", "", text, 10)
		store.lists(text, "", "", 10)
	}
}

func testChanges(t suite) {
	store := t.open()
	store.write(put(key("a"), 1), applied, 1)
	<-store.Changed()
	store.write(put(key("b"), 1), applied, 1)
	store.write(put(policystore.Key{Fleet: "south", Route: "c"}, 1), applied, 1)
	store.write(put(key("a"), 2), applied, 2)
	store.write(deletion(key("b")), applied, 0)
	store.write(put(key("a"), 2), policystore.Unchanged, 2)

	all := store.changed("", 0, 10, "c", "a", "b")
	if last := all[2]; all[1].Revision != 2 || !last.Deleted || last.Key != key("b") || last.Revision != 1 {
		t.Errorf("the changes are %+v", all)
	}
	store.changed("north", 0, 1, "a")
	store.changed("", all[1].Sequence, 10, "b")
	if sequence, err := store.Sequence(t.Context()); sequence != all[2].Sequence {
		t.Errorf("the sequence is %d, %v, and the last change has %d", sequence, err, all[2].Sequence)
	}
}
