#pragma once

#include <complex>
#include <vector>

/// The refractive index n + ik of a Lorentz oscillator at 2 eV, 0.2 eV wide.
inline std::complex<double> refractive_index(double energy) {
  return std::sqrt(1.0 + 3.0 / std::complex(4 - energy * energy, -0.2 * energy));
}

/// Its absorption from 0.5 to 6 eV, as a spectrometer gives it: in even steps of wavelength.
struct Measurement {
  std::vector<double> energy;
  std::vector<double> k;

  explicit Measurement(int points) {
    for (int i = 0; i < points; ++i) {
      energy.push_back(1 / (1 / 6.0 + (2 - 1 / 6.0) * i / (points - 1)));
      k.push_back(refractive_index(energy.back()).imag());
    }
  }
};
