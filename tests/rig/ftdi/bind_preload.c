// umockdev replaces each process's udev monitor with a Unix socket that it names after the descriptor
// alone, so of two programs that start libusb at once, one can fail to bind. The rig sends no udev
// events, so this library, loaded before umockdev's, leaves those sockets without a name.
// With RIG_DENY_UDEV set it refuses them, as a sandbox may, and libusb cannot start.
#include <errno.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <unistd.h>

int bind(int fd, const struct sockaddr* addr, socklen_t len) {
    int domain = 0;
    socklen_t size = sizeof domain;
    if (addr->sa_family == AF_NETLINK && getsockopt(fd, SOL_SOCKET, SO_DOMAIN, &domain, &size) == 0 &&
        domain == AF_UNIX) {
        if (getenv("RIG_DENY_UDEV") != NULL) {
            errno = EPERM;
            return -1;
        }
        return 0;
    }
    return (int)syscall(SYS_bind, fd, addr, len);
}
