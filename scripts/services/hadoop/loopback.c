// Preloaded into Hadoop's JVMs. The shuffle service and the application master listen on every interface, with no
// setting to say otherwise, and a cluster without authentication runs any code that it is sent.
#define _GNU_SOURCE
#include <dlfcn.h>
#include <netinet/in.h>

int bind(int socket, const struct sockaddr *address, socklen_t length) {
  int (*real_bind)(int, const struct sockaddr *, socklen_t) = dlsym(RTLD_NEXT, "bind");
  if (address->sa_family != AF_INET) return real_bind(socket, address, length);
  struct sockaddr_in loopback = *(const struct sockaddr_in *)address;
  loopback.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
  return real_bind(socket, (struct sockaddr *)&loopback, sizeof loopback);
}
