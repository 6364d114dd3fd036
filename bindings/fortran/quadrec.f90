!> Adaptive numerical integration. Start with [[integrate]], and check `converged()` before you use a value.
!>
!> This is the module that programs use. The others are its parts, and may change.
module quadrec
  use quadrec_antiderivatives, only: quadrec_antiderivative
  use quadrec_callbacks
  use quadrec_integrator_generics
  use quadrec_interval_generics
  use quadrec_paths, only: quadrec_circle
  use quadrec_region_generics
  use quadrec_results, only: quadrec_complex_result, quadrec_complex_vector_result, quadrec_components_result, &
    quadrec_quad_result, quadrec_recursive_result, quadrec_result, quadrec_samples_result, &
    quadrec_vector_result => quadrec_components_result, quadrec_infinity, quadrec_status_message, quadrec_version
  use quadrec_results, only: quadrec_budget_spent, quadrec_converged, quadrec_depth_limit, quadrec_divergent, &
    quadrec_exception, quadrec_invalid_argument, quadrec_jump_at_pole, quadrec_length_mismatch, quadrec_non_finite, &
    quadrec_non_finite_data, quadrec_only_zeros, quadrec_out_of_memory, quadrec_pole_on_limit, &
    quadrec_repeated_abscissa, quadrec_round_off, quadrec_stopped, quadrec_too_many_dimensions, &
    quadrec_unordered_abscissae, quadrec_no_small_rule, quadrec_negative_weight, quadrec_too_few_moments
  use quadrec_reuse_generics
  use quadrec_rule_generics
  use quadrec_sweep_generics
  use quadrec_sweeps, only: quadrec_anchor, quadrec_conductor, quadrec_frequency, quadrec_linear, quadrec_oscillator, &
    quadrec_power_law, quadrec_wavelength, quadrec_zero
  use quadrec_vector_generics
  use quadrec_weight_generics
  use quadrec_weights, only: quadrec_bessel_j, quadrec_cosine, quadrec_end_powers, quadrec_fourier, quadrec_sine, &
    quadrec_spherical_bessel
  implicit none
  public
end module quadrec
