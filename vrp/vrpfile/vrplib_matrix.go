package vrpfile

// layout says which cells of a matrix an EDGE_WEIGHT_FORMAT lists, row by row.
// A triangle by columns is the opposite triangle by rows.
type layout struct{ below, diagonal, above bool }

var layouts = map[string]layout{
	"FULL_MATRIX": {true, true, true},
	"LOWER_ROW":   {below: true}, "UPPER_COL": {below: true},
	"UPPER_ROW": {above: true}, "LOWER_COL": {above: true},
	"LOWER_DIAG_ROW": {below: true, diagonal: true}, "UPPER_DIAG_COL": {below: true, diagonal: true},
	"UPPER_DIAG_ROW": {above: true, diagonal: true}, "LOWER_DIAG_COL": {above: true, diagonal: true},
}

// span returns the columns that a row lists, from first up to end.
func (l layout) span(row, size int) (first, end int) {
	first, end = row+1, row
	if l.diagonal {
		first, end = row, row+1
	}
	if l.below {
		first = 0
	}
	if l.above {
		end = size
	}
	return first, end
}

func (l layout) cells(size int) (cells int64) {
	for row := range size {
		first, end := l.span(row, size)
		cells += int64(end - first)
	}
	return cells
}

func newMatrix(size int) [][]float64 {
	cells, matrix := make([]float64, size*size), make([][]float64, size)
	for i := range matrix {
		matrix[i] = cells[i*size : (i+1)*size : (i+1)*size]
	}
	return matrix
}

func (r *vrplibReader) readMatrices() error {
	weights, legs := r.sections["EDGE_WEIGHT_SECTION"], r.sections["DISTANCETIME_SECTION"]
	switch {
	case weights != nil && legs != nil:
		return errorAt(legs.line, "%s and %s both give distances", legs.name, weights.name)
	case weights != nil:
		return r.readWeights(weights)
	case legs != nil:
		return r.readLegs(legs)
	}
	return nil
}

func (r *vrplibReader) readWeights(s *section) error {
	name, size := r.word("EDGE_WEIGHT_FORMAT"), r.nodes.size
	if name == "" {
		return errorAt(s.line, "%s needs an EDGE_WEIGHT_FORMAT, such as FULL_MATRIX", s.name)
	}
	shape, ok := layouts[name]
	if !ok {
		return errorAt(r.keys["EDGE_WEIGHT_FORMAT"].line, "EDGE_WEIGHT_FORMAT %s is %w", quote(name), ErrUnsupported)
	}
	// Count first: only a file that really holds the matrix gets memory for it.
	var found int64
	err := s.each(func(_ int, row []float64) error {
		found += int64(len(row))
		return nil
	})
	if err != nil {
		return err
	}
	if cells := shape.cells(size); found != cells {
		return errorAt(s.line, "%s has %d numbers, but %s with DIMENSION %d takes %d", s.name, found, name, size, cells)
	}
	matrix, mirrored := newMatrix(size), shape.below != shape.above
	r.inst.Distances = matrix
	from, to, end := -1, 0, 0
	return s.each(func(line int, row []float64) error {
		for _, value := range row {
			for to >= end {
				from++
				to, end = shape.span(from, size)
			}
			if from != to {
				if value < 0 {
					return errorAt(line, "the distance from node %d to node %d is %g", from+r.nodes.first, to+r.nodes.first, value)
				}
				if matrix[from][to] = value; mirrored {
					matrix[to][from] = value
				}
			}
			to++
		}
		return nil
	})
}

// readLegs reads JD's list of from, to, distance and time.
func (r *vrplibReader) readLegs(s *section) error {
	size := r.nodes.size
	if legs := int64(size) * int64(size-1); int64(s.rows) < legs {
		return errorAt(s.line, "%s has %d rows, but DIMENSION %d takes %d", s.name, s.rows, size, legs)
	}
	distances, durations, given := newMatrix(size), newMatrix(size), make([]bool, size*size)
	r.inst.Distances, r.inst.Durations = distances, durations
	err := s.each(func(line int, row []float64) error {
		if len(row) != 4 {
			return errorAt(line, "a row of %s has 4 numbers (from, to, distance, time), but this one has %d", s.name, len(row))
		}
		from, err := r.nodes.index(line, row[0])
		if err != nil {
			return err
		}
		to, err := r.nodes.index(line, row[1])
		switch {
		case err != nil:
			return err
		case given[from*size+to]:
			return errorAt(line, "the leg from node %g to node %g is given twice", row[0], row[1])
		case row[2] < 0 || row[3] < 0:
			return errorAt(line, "the leg from node %g to node %g has a negative distance or time", row[0], row[1])
		}
		distances[from][to], durations[from][to], given[from*size+to] = row[2], row[3], true
		return nil
	})
	for cell := 0; err == nil && cell < len(given); cell++ {
		if !given[cell] && cell/size != cell%size {
			err = errorAt(s.line, "%s has no leg from node %d to node %d", s.name, cell/size+r.nodes.first, cell%size+r.nodes.first)
		}
	}
	return err
}
