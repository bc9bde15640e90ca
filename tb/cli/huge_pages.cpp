// The program takes large blocks in huge pages, where the system has them. In pages of 4 KiB, the 3 MiB that
// SystemC clears before main() are 768 faults, a quarter of a short run; and each fork of a large suite must
// copy the page table of all its scenarios. The libraries leave their users' allocator alone.

#include <malloc.h>
#include <sys/mman.h>

#include <algorithm>
#include <cstdlib>
#include <new>

void* operator new(std::size_t size) {
  constexpr std::size_t huge_page = std::size_t{2} << 20U;
  void* block = nullptr;
  if (size < huge_page) {
    block = std::malloc(std::max<std::size_t>(size, 1));
  } else if (const std::size_t whole_pages = (size - 1) / huge_page * huge_page + huge_page;
             whole_pages >= size) {
    mallopt(M_MMAP_THRESHOLD, huge_page);  // So that small blocks never come to share such a page
    block = std::aligned_alloc(huge_page, whole_pages);
    if (block != nullptr) madvise(block, whole_pages, MADV_HUGEPAGE);
  }
  if (block == nullptr) throw std::bad_alloc();
  return block;
}

void* operator new(std::size_t size, const std::nothrow_t& /*tag*/) noexcept {
  try {
    return operator new(size);
  } catch (const std::bad_alloc&) {
    return nullptr;
  }
}

void operator delete(void* block) noexcept { std::free(block); }
void operator delete(void* block, std::size_t /*size*/) noexcept { std::free(block); }
