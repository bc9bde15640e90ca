// Before main(), SystemC makes and clears an array of 3 MiB. In pages of 4 KiB that is 768 faults, a quarter
// of a short run, and every fork must copy their table. So the program takes large arrays in huge pages,
// where the system has them. The libraries leave their users' allocator alone.

#include <sys/mman.h>

#include <algorithm>
#include <cstdlib>
#include <new>

void* operator new[](std::size_t size) {
  constexpr std::size_t huge_page = std::size_t{2} << 20U;
  void* array = nullptr;
  if (size < huge_page) {
    array = std::malloc(std::max<std::size_t>(size, 1));
  } else if (const std::size_t whole_pages = (size - 1) / huge_page * huge_page + huge_page;
             whole_pages >= size) {
    array = std::aligned_alloc(huge_page, whole_pages);
    if (array != nullptr) madvise(array, whole_pages, MADV_HUGEPAGE);
  }
  if (array == nullptr) throw std::bad_alloc();
  return array;
}

void* operator new[](std::size_t size, const std::nothrow_t& /*tag*/) noexcept {
  try {
    return operator new[](size);
  } catch (const std::bad_alloc&) {
    return nullptr;
  }
}

void operator delete[](void* array) noexcept { std::free(array); }
void operator delete[](void* array, std::size_t /*size*/) noexcept { std::free(array); }
