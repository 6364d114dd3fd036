/* Loads each plugin by itself, as Python does, and runs the Fortran main program in it. */
#include <dlfcn.h>
#include <stdio.h>

int main(int argc, char** argv) {
  for (int i = 1; i < argc; ++i) {
    void* plugin = dlopen(argv[i], RTLD_NOW | RTLD_LOCAL);
    int (*run)(int, char**) = NULL;
    if (plugin != NULL) *(void**)&run = dlsym(plugin, "main");
    if (run == NULL) return puts(dlerror()), 1;
    run(1, argv);
  }
  return 0;
}
