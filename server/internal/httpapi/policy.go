package httpapi

import (
	"net/http"
	"strconv"

	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

const (
	revisionHeader       = "Restock-Revision"
	latestRevisionHeader = "Restock-Latest-Revision"
)

// servePolicy is GetPolicy as one plain download.
func (g *gateway) servePolicy(w http.ResponseWriter, r *http.Request, path map[string]string) {
	request := &restockv1.GetPolicyRequest{RouteId: path["route_id"]}
	if text := r.URL.Query().Get("revision"); text != "" {
		revision, err := strconv.ParseUint(text, 10, 32)
		if err != nil {
			fail(w, fault.InvalidRequest.Fieldf("revision", "%.40q is not a revision number", text))
			return
		}
		request.Revision = uint32(revision)
	}
	found, err := g.Service.FindPolicy(r.Context(), request)
	if err != nil {
		fail(w, err)
		return
	}
	w.Header().Set("Content-Type", "application/octet-stream")
	w.Header().Set("Content-Length", strconv.Itoa(len(found.File)))
	w.Header().Set(revisionHeader, strconv.FormatUint(uint64(found.Number), 10))
	w.Header().Set(latestRevisionHeader, strconv.FormatUint(uint64(found.Latest), 10))
	_, _ = w.Write(found.File)
}
