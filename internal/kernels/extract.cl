// Extraction into slot order: copies a cut's record into its slot of the planes.
INLINE void extract(global const word *record, global word *slot, int pitch) {
    for (int f = 0; f < FIELDS; f++) slot[f * pitch] = record[f];
    if (record[F_LEFT] == 0) {
        // The end depot is a node, but no cut.
        slot[F_ROUTE * pitch + 1] = -1;
        slot[F_NODES * pitch + 1] = record[F_NODES + 1];
    }
}
