package device

import (
	"sync"

	"github.com/tensorvrp/tensorvrp/internal/cl"
)

type programKey struct {
	context         *cl.Context
	source, options string
}

// programs keeps what has been built for the life of the process. Between
// processes, drivers keep their own caches.
var programs = struct {
	sync.Mutex
	built map[programKey]*cl.Program
}{built: map[programKey]*cl.Program{}}

// Kernel returns a new instance of a kernel, which the session releases. It builds the program unless
// the process already has. That can take seconds, as can a kernel's first launch with each group size.
func (s *Session) Kernel(source, options, name string) (*cl.Kernel, error) {
	programs.Lock()
	defer programs.Unlock()
	key := programKey{s.context, source, options}
	if programs.built[key] == nil {
		program, err := s.context.Build(source, options)
		if err != nil {
			return nil, s.Wrap(err)
		}
		programs.built[key] = program
	}
	kernel, err := programs.built[key].Kernel(name)
	if err != nil {
		return nil, s.Wrap(err)
	}
	s.kernels = append(s.kernels, kernel)
	return kernel, nil
}

// ForgetPrograms frees the compiled programs, so that the next session builds its own.
func ForgetPrograms() {
	programs.Lock()
	defer programs.Unlock()
	for _, program := range programs.built {
		program.Release()
	}
	clear(programs.built)
}
