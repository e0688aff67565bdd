package server

import "github.com/restockd/restock/server/internal/pool"

// addGauges publishes the figures that other parts keep for themselves.
func (s *Server) addGauges(solvers *pool.Pool) {
	m := s.metrics
	m.Gauge("restock_connections", "Open connections, gRPC and HTTP.", func() float64 { return float64(s.connections.Count()) })
	m.Gauge("restock_solves_running", "Solves that hold a worker.", func() float64 { return float64(solvers.Busy()) })
	m.Gauge("restock_cache_routes", "Routes held in memory.", func() float64 { return float64(s.cache.Stats().Routes) })
	m.Gauge("restock_cache_bytes", "Memory that cached policies cost.", func() float64 { return float64(s.cache.Stats().Bytes) })
	m.Counter("restock_cache_hits_total", "Policies found in memory.", func() float64 { return float64(s.cache.Stats().Hits) })
	m.Counter("restock_cache_misses_total", "Policies asked of the store.", func() float64 { return float64(s.cache.Stats().Misses) })
	m.Gauge("restock_store_up", "1 while the store answers, else 0.", oneUnless(s.cache.Err))
	m.Gauge("restock_store_writable", "1 while the store takes writes, else 0.", oneUnless(s.cache.WriteErr))
}

func oneUnless(problem func() error) func() float64 {
	return func() float64 {
		if problem() != nil {
			return 0
		}
		return 1
	}
}
