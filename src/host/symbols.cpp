// SPDX-License-Identifier: GPL-2.0-or-later
#include "host/symbols.h"

#ifdef __GLIBC__

#include <cxxabi.h>
#include <dlfcn.h>
#include <link.h>

#include <cstdint>
#include <cstdlib>
#include <memory>

namespace martensite {

namespace {

template <class T> const T *dynamic_table(const link_map &library, long tag)
{
  for (const auto *entry = library.l_ld; entry->d_tag != DT_NULL; ++entry) {
    if (entry->d_tag != tag) continue;
    // The loader relocates these on most processors, but not on all.
    const auto address = entry->d_un.d_ptr;
    // NOLINTNEXTLINE(performance-no-int-to-ptr)
    return reinterpret_cast<const T *>(address < library.l_addr ? address + library.l_addr
                                                                : address);
  }
  return nullptr;
}

bool belongs_to_host(const std::string &name)
{
  // _ZTH starts the initialiser of a thread's variable, which need not exist.
  if (name.rfind("_ZTH", 0) == 0) return false;
  bool found = false;
  for (const char *part : {"LAMMPS_NS", "MPI_", "ompi_", "Kokkos", "fmt"})
    found = found || name.find(part) != std::string::npos;
  return found;
}

std::string readable(const std::string &name)
{
  const std::unique_ptr<char, void (*)(void *)> text(
      abi::__cxa_demangle(name.c_str(), nullptr, nullptr, nullptr), std::free);
  const std::string whole = text ? text.get() : name;
  return whole.substr(0, whole.find('('));
}

}  // namespace

std::vector<std::string> missing_host_symbols()
{
  static const char marker = 0;
  Dl_info info;
  link_map *plugin = nullptr;
  if (dladdr1(&marker, &info, reinterpret_cast<void **>(&plugin), RTLD_DL_LINKMAP) == 0) return {};
  const auto *symbols = dynamic_table<ElfW(Sym)>(*plugin, DT_SYMTAB);
  const auto *names = dynamic_table<char>(*plugin, DT_STRTAB);
  const auto *hash = dynamic_table<std::uint32_t>(*plugin, DT_GNU_HASH);
  if (hash == nullptr) hash = dynamic_table<std::uint32_t>(*plugin, DT_HASH);

  // The second word of either kind of hash table is past the last undefined symbol.
  std::vector<std::string> missing;
  for (std::uint32_t k = 1; hash != nullptr && k < hash[1]; ++k) {
    const char *name = names + symbols[k].st_name;
    if (symbols[k].st_shndx == SHN_UNDEF && belongs_to_host(name) &&
        dlsym(RTLD_DEFAULT, name) == nullptr)
      missing.push_back(readable(name));
  }
  return missing;
}

std::size_t size_of_symbol(const std::string &mangled_name)
{
  const void *address = dlsym(RTLD_DEFAULT, mangled_name.c_str());
  Dl_info info;
  void *symbol = nullptr;
  if (address == nullptr || dladdr1(address, &info, &symbol, RTLD_DL_SYMENT) == 0) return 0;
  return symbol != nullptr ? static_cast<const ElfW(Sym) *>(symbol)->st_size : 0;
}

}  // namespace martensite

#else

std::vector<std::string> martensite::missing_host_symbols()
{
  return {};
}

std::size_t martensite::size_of_symbol(const std::string & /*mangled_name*/)
{
  return 0;
}

#endif
