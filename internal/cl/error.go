package cl

import (
	"errors"
	"fmt"
)

// ErrUnavailable is wrapped by the error of [Devices] when there is no library, platform or device.
var ErrUnavailable = errors.New("OpenCL is unavailable")

const driverAdvice = "your GPU vendor's OpenCL driver, or PoCL (pocl-opencl-icd) to run on the CPU"

// Status is an OpenCL status code.
type Status int32

// The statuses that callers or this package tell apart.
const (
	DeviceNotFound    Status = -1
	AllocationFailure Status = -4
	OutOfResources    Status = -5
	OutOfHostMemory   Status = -6
	BuildFailure      Status = -11
	InvalidValue      Status = -30
	InvalidQueue      Status = -36
	InvalidBuffer     Status = -38
	InvalidProgram    Status = -44
	InvalidKernel     Status = -48
	InvalidArgIndex   Status = -49
	InvalidGroupSize  Status = -54
	InvalidBufferSize Status = -61
	PlatformNotFound  Status = -1001
)

var statusNames = map[Status]string{
	-1:    "CL_DEVICE_NOT_FOUND",
	-2:    "CL_DEVICE_NOT_AVAILABLE",
	-3:    "CL_COMPILER_NOT_AVAILABLE",
	-4:    "CL_MEM_OBJECT_ALLOCATION_FAILURE",
	-5:    "CL_OUT_OF_RESOURCES",
	-6:    "CL_OUT_OF_HOST_MEMORY",
	-11:   "CL_BUILD_PROGRAM_FAILURE",
	-14:   "CL_EXEC_STATUS_ERROR_FOR_EVENTS_IN_WAIT_LIST",
	-30:   "CL_INVALID_VALUE",
	-31:   "CL_INVALID_DEVICE_TYPE",
	-32:   "CL_INVALID_PLATFORM",
	-33:   "CL_INVALID_DEVICE",
	-34:   "CL_INVALID_CONTEXT",
	-35:   "CL_INVALID_QUEUE_PROPERTIES",
	-36:   "CL_INVALID_COMMAND_QUEUE",
	-37:   "CL_INVALID_HOST_PTR",
	-38:   "CL_INVALID_MEM_OBJECT",
	-42:   "CL_INVALID_BINARY",
	-43:   "CL_INVALID_BUILD_OPTIONS",
	-44:   "CL_INVALID_PROGRAM",
	-45:   "CL_INVALID_PROGRAM_EXECUTABLE",
	-46:   "CL_INVALID_KERNEL_NAME",
	-47:   "CL_INVALID_KERNEL_DEFINITION",
	-48:   "CL_INVALID_KERNEL",
	-49:   "CL_INVALID_ARG_INDEX",
	-50:   "CL_INVALID_ARG_VALUE",
	-51:   "CL_INVALID_ARG_SIZE",
	-52:   "CL_INVALID_KERNEL_ARGS",
	-53:   "CL_INVALID_WORK_DIMENSION",
	-54:   "CL_INVALID_WORK_GROUP_SIZE",
	-55:   "CL_INVALID_WORK_ITEM_SIZE",
	-56:   "CL_INVALID_GLOBAL_OFFSET",
	-59:   "CL_INVALID_OPERATION",
	-61:   "CL_INVALID_BUFFER_SIZE",
	-63:   "CL_INVALID_GLOBAL_WORK_SIZE",
	-64:   "CL_INVALID_PROPERTY",
	-1001: "CL_PLATFORM_NOT_FOUND_KHR",
}

func (s Status) String() string {
	if name, ok := statusNames[s]; ok {
		return name
	}
	return fmt.Sprintf("status %d", int32(s))
}

// Error is a failed OpenCL call.
type Error struct {
	Call   string // such as "clBuildProgram"
	Status Status
	Detail string // the build log, the kernel's name or the size asked for
}

func (e *Error) Error() string {
	if e.Detail == "" {
		return fmt.Sprintf("%s: %v", e.Call, e.Status)
	}
	return fmt.Sprintf("%s: %v: %s", e.Call, e.Status, e.Detail)
}

// detailed adds detail to the error of a call.
func detailed(err error, format string, args ...any) error {
	var failure *Error
	if errors.As(err, &failure) {
		failure.Detail = fmt.Sprintf(format, args...)
	}
	return err
}
