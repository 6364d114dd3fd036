// With QUADREC_WARM_START=1, each thread keeps the last meshes of a few integrals.
#pragma once

#include <array>
#include <cstdint>
#include <cstdlib>
#include <string_view>

#include "quadpack/solve.hpp"
#include "quadrec/detail/engine/mesh_memory.hpp"

namespace quadrec::quadpack {

/// Holds one of the thread's meshes for the length of a call.
template <class Real>
class KeptMesh {
 public:
  KeptMesh(const KeptMesh&) = delete;
  KeptMesh& operator=(const KeptMesh&) = delete;

  explicit KeptMesh(const Problem<Real>& p) : place_(store_.choice == Choice::off ? nullptr : claim(p)) {}
  ~KeptMesh() {
    if (place_ != nullptr) place_->is_claimed = false;
  }

  /// Null if the call is to start cold, and leave nothing.
  [[nodiscard]] detail::MeshMemory<Real>* memory() const {
    return place_ != nullptr ? &place_->memory : nullptr;
  }

 private:
  /// What makes two calls the same integral. The data of a C integrand do not count, since they are what a
  /// program varies.
  struct Key {
    Real (*by_reference)(Real*);
    Real (*with_data)(Real, void*);
    int depth;  ///< of nesting
    int way;    ///< the sign of an infinite limit, and 2 for the whole line
    bool operator==(const Key&) const = default;
  };

  struct Place {
    Key key;
    std::uint64_t last_use;
    bool is_claimed;
    detail::MeshMemory<Real> memory;
  };

  enum class Choice : std::uint8_t { unread, off, on };

  /// Plain zeroed bytes, so that a thread's end has nothing to free, and no C++ runtime is needed.
  struct Store {
    static constexpr int size = 8;  // a few integrands, at two or three depths
    Choice choice;
    std::uint64_t uses;
    std::array<Place, size> places;
  };

  // The mesh of this integral, or else the one that has lain unused the longest.
  QUADREC_NOINLINE static Place* claim(const Problem<Real>& p) {
    Store& store = store_;
    if (store.choice == Choice::unread) {
      const char* setting = std::getenv("QUADREC_WARM_START");
      store.choice = setting != nullptr && std::string_view(setting) == "1" ? Choice::on : Choice::off;
    }
    if (store.choice == Choice::off || p.weight != Weight::none || p.l1_tol > 0) return nullptr;
    Key key{p.f.by_reference, p.f.with_data, 0,
            p.folded                    ? 2
            : !detail::math::isinf(p.b) ? 0
            : p.b < 0                   ? -1
                                        : 1};
    for (const Place& place : store.places) key.depth += place.is_claimed ? 1 : 0;
    Place* found = nullptr;
    for (Place& place : store.places) {
      if (place.is_claimed) continue;
      if (place.key == key) {
        found = &place;
        break;
      }
      if (found == nullptr || place.last_use < found->last_use) found = &place;
    }
    if (found == nullptr) return nullptr;
    if (found->key != key) found->memory.forget();
    found->key = key;
    found->last_use = ++store.uses;
    found->is_claimed = true;
    return found;
  }

  static inline thread_local constinit Store store_{};
  Place* place_;
};

}  // namespace quadrec::quadpack
