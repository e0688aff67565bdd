// A map of rounds. It asks for tiles only if the operator has named a server for them.

import { signal } from "@preact/signals";
import * as L from "leaflet";
import "leaflet/dist/leaflet.css";
import { Maximize, Minus, Plus } from "lucide-preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { type Round, draw, pointsOf } from "./draw";

const settings = signal<{ tiles: string; tileCredit: string } | undefined>(undefined);

async function loadSettings() {
  settings.value ??= (await (await fetch("settings.json")).json()) as typeof settings.value;
}

interface Props {
  rounds: Round[];
  /** Shows nothing, and not an explanation, if no place has a position. */
  quietIfEmpty?: boolean;
}

export function MapView({ rounds, quietIfEmpty }: Props) {
  if (rounds.some((round) => pointsOf(round).length > 0)) return <Drawn rounds={rounds} />;
  return quietIfEmpty ? null : (
    <div class="map blank">
      <p>These stops have no latitude and longitude, so there is nothing to draw.</p>
    </div>
  );
}

function Drawn({ rounds }: { rounds: Round[] }) {
  const box = useRef<HTMLDivElement>(null);
  const [map, setMap] = useState<L.Map>();
  const { tiles, tileCredit } = settings.value ?? {};
  const bounds = L.latLngBounds(rounds.flatMap(pointsOf));
  const fit = () => map?.fitBounds(bounds, { paddingTopLeft: [28, 28], paddingBottomRight: [58, 32], maxZoom: 16, animate: false });

  useEffect(() => {
    if (!box.current) return;
    // Leaflet's own buttons and credit are written as markup, which the page forbids.
    const made = L.map(box.current, {
      zoomControl: false,
      attributionControl: false,
      preferCanvas: true,
      zoomSnap: 0.25,
      zoomAnimation: false,
      maxZoom: 19,
    });
    L.control.scale({ imperial: false }).addTo(made);
    const resized = new ResizeObserver(() => made.invalidateSize());
    resized.observe(box.current);
    setMap(made);
    loadSettings().catch(() => undefined);
    return () => {
      resized.disconnect();
      made.remove();
    };
  }, []);
  useEffect(() => void fit(), [map, bounds.toBBoxString()]);
  // Public tile servers want to know which site is asking.
  useEffect(() => void (map && tiles && L.tileLayer(tiles, { maxZoom: 19, referrerPolicy: "origin" }).addTo(map)), [map, tiles]);
  useEffect(() => {
    const layer = map && draw(rounds).addTo(map);
    return () => void layer?.remove();
  }, [map, JSON.stringify(rounds.map((round) => [pointsOf(round), round.done, round.at, round.colour]))]);

  return (
    <div class="map" role="group" aria-label="Map">
      <div ref={box} />
      <div class="map-buttons">
        <button type="button" class="icon" aria-label="Zoom in" onClick={() => map?.zoomIn(1)}>
          <Plus />
        </button>
        <button type="button" class="icon" aria-label="Zoom out" onClick={() => map?.zoomOut(1)}>
          <Minus />
        </button>
        <button type="button" class="icon" aria-label="Show all" onClick={fit}>
          <Maximize />
        </button>
      </div>
      {tiles && tileCredit && <small class="credit">{tileCredit}</small>}
    </div>
  );
}
