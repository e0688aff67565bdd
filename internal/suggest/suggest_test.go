package suggest

import "testing"

func TestNearest(t *testing.T) {
	known := []string{"id", "lat", "lon", "capacity", "to_depot", "to_next"}
	for word, want := range map[string]string{
		"capasity": "capacity", "cap": "capacity", "To Depot": "to_depot", "to-nxet": "to_next",
		"latitude": "lat", "lng": "lon", "ID": "id", "x": "", "": "", "vehicle": "",
	} {
		if got, ok := Nearest(word, known); ok != (want != "") || ok && got != want {
			t.Errorf("Nearest(%q) = %q, %v; want %q", word, got, ok, want)
		}
	}
}
