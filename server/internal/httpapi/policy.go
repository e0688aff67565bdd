package httpapi

import (
	"net/http"
	"strconv"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

const (
	revisionHeader       = "Restock-Revision"
	latestRevisionHeader = "Restock-Latest-Revision"
	policyIDHeader       = "Restock-Policy-Id"
)

// servePolicy is GetPolicy as one plain download.
func (g *gateway) servePolicy(w http.ResponseWriter, r *http.Request, path map[string]string) {
	number := func(name string) uint32 {
		value, _ := strconv.ParseUint(r.URL.Query().Get(name), 10, 32) // checked already, or absent
		return uint32(value)
	}
	request := &restockv1.GetPolicyRequest{RouteId: path["route_id"], Revision: number("revision"), MaxFormat: number("max_format")}
	found, err := g.Policies.WholePolicy(r.Context(), request)
	if err != nil {
		fail(w, err)
		return
	}
	w.Header().Set("Content-Type", "application/octet-stream")
	w.Header().Set("Content-Length", strconv.Itoa(len(found.Chunk)))
	w.Header().Set(revisionHeader, strconv.FormatUint(uint64(found.Revision), 10))
	w.Header().Set(latestRevisionHeader, strconv.FormatUint(uint64(found.LatestRevision), 10))
	w.Header().Set(policyIDHeader, found.PolicyId)
	_, _ = w.Write(found.Chunk)
}
