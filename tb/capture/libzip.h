#pragma once

#include <dlfcn.h>
#include <zip.h>

#include <string>

#include "ccbsim/error.h"

namespace ccbsim {

/// The functions of libzip, which is loaded on first use. It brings libcrypto with it, and loading the two
/// would take a seventh of every short run.
class Libzip {
  /// The build gives the path of the library that <zip.h> belongs to.
  void* const library_ = dlopen(CCBSIM_LIBZIP, RTLD_LAZY | RTLD_LOCAL);

  template <class Function>
  Function* find(const char* name) const {
    void* const function = library_ != nullptr ? dlsym(library_, name) : nullptr;
    if (function == nullptr) throw InputError(std::string("this file needs libzip: ") + dlerror());
    return reinterpret_cast<Function*>(function);
  }

public:
#define CCBSIM_FROM_LIBZIP(name) decltype(zip_##name)* const name = find<decltype(zip_##name)>("zip_" #name)
  CCBSIM_FROM_LIBZIP(open);
  CCBSIM_FROM_LIBZIP(fdopen);
  CCBSIM_FROM_LIBZIP(discard);
  CCBSIM_FROM_LIBZIP(strerror);
  CCBSIM_FROM_LIBZIP(get_num_entries);
  CCBSIM_FROM_LIBZIP(stat_index);
  CCBSIM_FROM_LIBZIP(fopen_index);
  CCBSIM_FROM_LIBZIP(fread);
  CCBSIM_FROM_LIBZIP(file_strerror);
  CCBSIM_FROM_LIBZIP(fclose);
#undef CCBSIM_FROM_LIBZIP
};

/// Throws InputError.
inline const Libzip& libzip() {
  static const Libzip loaded;
  return loaded;
}

}  // namespace ccbsim
