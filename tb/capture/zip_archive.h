#pragma once

#include <zip.h>

#include <memory>
#include <string>

namespace ccbsim {

using ZipArchive = std::unique_ptr<zip_t, void (*)(zip_t*)>;

/// Opens a zip file to read. One that is cut short has lost the directory at its end; then the entries that
/// are whole are opened, and `was_cut` is set. Throws InputError.
ZipArchive open_zip(const std::string& path, bool& was_cut);

}  // namespace ccbsim
