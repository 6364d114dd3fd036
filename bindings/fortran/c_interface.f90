! quadrec.h, as Fortran sees it.
module quadrec_c_interface
  use, intrinsic :: iso_c_binding, only: c_char, c_double, c_float, c_funptr, c_int, c_int64_t, c_intptr_t, c_ptr, &
                                         c_size_t
  implicit none
  public

  type, bind(c) :: c_result
    real(c_double) :: value, error, where
    integer(c_int64_t) :: evaluations
    integer(c_int) :: status
  end type c_result

  type, bind(c) :: c_complex_result
    real(c_double) :: real, imaginary, error, where
    integer(c_int64_t) :: evaluations
    integer(c_int) :: status
  end type c_complex_result

  type, bind(c) :: c_end_powers
    real(c_double) :: alpha, beta
    integer(c_int) :: log_a, log_b
  end type c_end_powers

  type, bind(c) :: c_bessel
    real(c_double) :: order, k
  end type c_bessel

  type, bind(c) :: c_options
    real(c_double) :: abs_tol, rel_tol
    integer(c_int64_t) :: max_evaluations
    type(c_ptr) :: break_points
    integer(c_size_t) :: break_point_count
    type(c_ptr) :: stop_flag
    real(c_double) :: resolution
    integer(c_int) :: explore, edition
    type(c_ptr) :: more
    integer(c_intptr_t) :: reserved(128/bit_size(0_c_intptr_t) - 1)
  end type c_options

  type, bind(c) :: c_more_options
    integer(c_size_t) :: size
    integer(c_int) :: norm
    type(c_ptr) :: errors
    type(c_funptr) :: progress
    type(c_ptr) :: progress_data
    integer(c_int64_t) :: batch_size
  end type c_more_options

  type, bind(c) :: c_recursive_options
    real(c_double) :: abs_tol, rel_tol
    integer(c_int64_t) :: max_evaluations
    type(c_ptr) :: stop_flag
    integer(c_int) :: order, max_depth, min_depth
    integer(c_int64_t) :: reserved(4)
  end type c_recursive_options

  type, bind(c) :: c_recursive_result
    real(c_double) :: value, error, where
    integer(c_int64_t) :: evaluations
    integer(c_int) :: status, depth
    integer(c_int64_t) :: raw_intervals
  end type c_recursive_result

  type, bind(c) :: c_limit
    real(c_double) :: value
    type(c_funptr) :: function
  end type c_limit

  type, bind(c) :: c_spectrum_options
    real(c_double) :: n_infinity
    integer(c_int) :: below, above
    type(c_funptr) :: progress
    type(c_ptr) :: progress_data
    real(c_double) :: anchor_at, anchor_n
    integer(c_int) :: axis, interpolation, tidy, reserved
  end type c_spectrum_options

  interface
    type(c_options) function c_default_options() bind(c, name='quadrec_default_options')
      import
    end function c_default_options

    type(c_options) function c_default_quad_options() bind(c, name='quadrec_default_quad_options')
      import
    end function c_default_quad_options

    type(c_options) function c_default_float_options() bind(c, name='quadrec_default_float_options')
      import
    end function c_default_float_options

    type(c_options) function c_default_nested_options() bind(c, name='quadrec_default_nested_options')
      import
    end function c_default_nested_options

    type(c_result) function c_integrate(f, data, a, b, options) bind(c, name='quadrec_integrate')
      import
      include 'c_integrand.inc'
      real(c_double), value :: a, b
    end function c_integrate

    type(c_result) function c_integrate_batch(f, data, a, b, options) bind(c, name='quadrec_integrate_batch')
      import
      include 'c_integrand.inc'
      real(c_double), value :: a, b
    end function c_integrate_batch

    type(c_result) function c_n_from_k(f, data, omega, n_infinity, options) bind(c, name='quadrec_n_from_k')
      import
      include 'c_integrand.inc'
      real(c_double), value :: omega, n_infinity
    end function c_n_from_k

    type(c_result) function c_k_from_n(f, data, omega, n_infinity, options) bind(c, name='quadrec_k_from_n')
      import
      include 'c_integrand.inc'
      real(c_double), value :: omega, n_infinity
    end function c_k_from_n

    integer(c_int) function c_spectrum_n_from_k(omega, given, count, at, at_count, options, results) &
      bind(c, name='quadrec_spectrum_n_from_k_at')
      import
      real(c_double), intent(in) :: omega(*), given(*), at(*)
      integer(c_size_t), value :: count, at_count
      type(c_spectrum_options), intent(in) :: options
      type(c_result), intent(inout) :: results(*)
    end function c_spectrum_n_from_k

    integer(c_int) function c_spectrum_k_from_n(omega, given, count, at, at_count, options, results) &
      bind(c, name='quadrec_spectrum_k_from_n_at')
      import
      real(c_double), intent(in) :: omega(*), given(*), at(*)
      integer(c_size_t), value :: count, at_count
      type(c_spectrum_options), intent(in) :: options
      type(c_result), intent(inout) :: results(*)
    end function c_spectrum_k_from_n

    pure type(c_ptr) function c_status_message(status) bind(c, name='quadrec_status_message')
      import
      integer(c_int), value :: status
    end function c_status_message

    pure type(c_ptr) function c_version() bind(c, name='quadrec_version')
      import
    end function c_version

    type(c_recursive_options) function c_default_recursive_options() &
      bind(c, name='quadrec_default_recursive_options')
      import
    end function c_default_recursive_options

    type(c_recursive_result) function c_recursive(f, data, a, b, options) bind(c, name='quadrec_recursive')
      import
      type(c_funptr), value :: f
      type(c_ptr), value :: data
      real(c_double), value :: a, b
      type(c_recursive_options), intent(in) :: options
    end function c_recursive

    type(c_result) function c_integrate_2d(f, data, a, b, c, d, options) bind(c, name='quadrec_integrate_2d')
      import
      include 'c_integrand.inc'
      real(c_double), value :: a, b
      type(c_limit), value :: c, d
    end function c_integrate_2d

    type(c_result) function c_integrate_3d(f, data, a, b, c, d, g, h, options) &
      bind(c, name='quadrec_integrate_3d')
      import
      include 'c_integrand.inc'
      real(c_double), value :: a, b
      type(c_limit), value :: c, d, g, h
    end function c_integrate_3d

    type(c_result) function c_principal_value(f, data, a, b, c, options) bind(c, name='quadrec_principal_value')
      import
      include 'c_integrand.inc'
      real(c_double), value :: a, b, c
    end function c_principal_value

    type(c_result) function c_hilbert(f, data, y, options) bind(c, name='quadrec_hilbert')
      import
      include 'c_integrand.inc'
      real(c_double), value :: y
    end function c_hilbert

    integer(c_int) function c_sweep(task, data, count, progress, results) bind(c, name='quadrec_sweep')
      import
      type(c_funptr), value :: task, progress
      type(c_ptr), value :: data
      integer(c_size_t), value :: count
      type(c_result), intent(inout) :: results(*)
    end function c_sweep

    integer(c_int) function c_hilbert_many(f, data, y, count, options, progress, results) &
      bind(c, name='quadrec_hilbert_many')
      import
      include 'c_integrand.inc'
      type(c_funptr), value :: progress
      real(c_double), intent(in) :: y(*)
      integer(c_size_t), value :: count
      type(c_result), intent(inout) :: results(*)
    end function c_hilbert_many

    type(c_spectrum_options) function c_default_spectrum_options() bind(c, name='quadrec_default_spectrum_options')
      import
    end function c_default_spectrum_options

    type(c_complex_result) function c_integrate_complex(f, data, a, b, options) &
      bind(c, name='quadrec_integrate_complex')
      import
      include 'c_integrand.inc'
      real(c_double), value :: a, b
    end function c_integrate_complex

    type(c_result) function c_integrate_vector(f, data, count, a, b, options, values) &
      bind(c, name='quadrec_integrate_vector')
      import
      include 'c_integrand.inc'
      integer(c_size_t), value :: count
      real(c_double), value :: a, b
      real(c_double), intent(out) :: values(*)
    end function c_integrate_vector

    type(c_result) function c_integrate_float(f, data, a, b, options) bind(c, name='quadrec_integrate_float')
      import
      include 'c_integrand.inc'
      real(c_float), value :: a, b
    end function c_integrate_float

    type(c_result) function c_integrate_quad(f, data, points, count, options, value) &
      bind(c, name='quadrec_integrate_quad')
      import
      include 'c_integrand.inc'
      type(c_ptr), value :: points, value
      integer(c_size_t), value :: count
    end function c_integrate_quad

    type(c_result) function c_integrate_end_powers(f, data, weight, a, b, options) &
      bind(c, name='quadrec_integrate_end_powers')
      import
      include 'c_integrand.inc'
      type(c_end_powers), value :: weight
      real(c_double), value :: a, b
    end function c_integrate_end_powers

    integer(c_int) function c_integrate_wave_many(f, data, wave, omega, count, a, b, options, results) &
      bind(c, name='quadrec_integrate_wave_many')
      import
      include 'c_integrand.inc'
      integer(c_int), value :: wave
      real(c_double), intent(in) :: omega(*)
      integer(c_size_t), value :: count
      real(c_double), value :: a, b
      type(c_result), intent(inout) :: results(*)
    end function c_integrate_wave_many

    integer(c_int) function c_integrate_fourier_many(f, data, omega, count, a, b, options, results) &
      bind(c, name='quadrec_integrate_fourier_many')
      import
      include 'c_integrand.inc'
      real(c_double), intent(in) :: omega(*)
      integer(c_size_t), value :: count
      real(c_double), value :: a, b
      type(c_complex_result), intent(inout) :: results(*)
    end function c_integrate_fourier_many

    type(c_complex_result) function c_integrate_complex_end_powers(f, data, weight, a, b, options) &
      bind(c, name='quadrec_integrate_complex_end_powers')
      import
      include 'c_integrand.inc'
      type(c_end_powers), value :: weight
      real(c_double), value :: a, b
    end function c_integrate_complex_end_powers

    integer(c_int) function c_integrate_complex_wave_many(f, data, wave, omega, count, a, b, options, results) &
      bind(c, name='quadrec_integrate_complex_wave_many')
      import
      include 'c_integrand.inc'
      integer(c_int), value :: wave
      real(c_double), intent(in) :: omega(*)
      integer(c_size_t), value :: count
      real(c_double), value :: a, b
      type(c_complex_result), intent(inout) :: results(*)
    end function c_integrate_complex_wave_many

    type(c_result) function c_integrate_vector_end_powers(f, data, count, weight, a, b, options, values) &
      bind(c, name='quadrec_integrate_vector_end_powers')
      import
      include 'c_integrand.inc'
      integer(c_size_t), value :: count
      type(c_end_powers), value :: weight
      real(c_double), value :: a, b
      real(c_double), intent(out) :: values(*)
    end function c_integrate_vector_end_powers

    type(c_result) function c_integrate_vector_wave(f, data, count, wave, omega, a, b, options, values) &
      bind(c, name='quadrec_integrate_vector_wave')
      import
      include 'c_integrand.inc'
      integer(c_size_t), value :: count
      integer(c_int), value :: wave
      real(c_double), value :: omega, a, b
      real(c_double), intent(out) :: values(*)
    end function c_integrate_vector_wave

    integer(c_int) function c_principal_value_many(f, data, a, b, c, count, options, results) &
      bind(c, name='quadrec_principal_value_many')
      import
      include 'c_integrand.inc'
      real(c_double), value :: a, b
      real(c_double), intent(in) :: c(*)
      integer(c_size_t), value :: count
      type(c_result), intent(inout) :: results(*)
    end function c_principal_value_many

    pure integer(c_size_t) function c_strlen(text) bind(c, name='strlen')
      import
      type(c_ptr), value :: text
    end function c_strlen

    ! It does what `c_f_pointer` would, which a pure procedure may not call.
    pure subroutine c_copy_text(text, address, length) bind(c, name='memcpy')
      import
      character(kind=c_char), intent(out) :: text(*)
      type(c_ptr), value :: address
      integer(c_size_t), value :: length
    end subroutine c_copy_text

    type(c_result) function c_integrate_box(f, data, count, low, high, options) bind(c, name='quadrec_integrate_box')
      import
      include 'c_integrand.inc'
      integer(c_size_t), value :: count
      real(c_double), intent(in) :: low(*), high(*)
    end function c_integrate_box

    type(c_complex_result) function c_complex_principal_value(f, data, a, b, c, options) &
      bind(c, name='quadrec_complex_principal_value')
      import
      include 'c_integrand.inc'
      real(c_double), value :: a, b, c
    end function c_complex_principal_value

    type(c_complex_result) function c_complex_hilbert(f, data, y, options) bind(c, name='quadrec_complex_hilbert')
      import
      include 'c_integrand.inc'
      real(c_double), value :: y
    end function c_complex_hilbert

    integer(c_int) function c_complex_principal_value_many(f, data, a, b, c, count, options, results) &
      bind(c, name='quadrec_complex_principal_value_many')
      import
      include 'c_integrand.inc'
      real(c_double), value :: a, b
      real(c_double), intent(in) :: c(*)
      integer(c_size_t), value :: count
      type(c_complex_result), intent(inout) :: results(*)
    end function c_complex_principal_value_many

    integer(c_int) function c_integrate_bessel_many(f, data, family, weights, count, a, b, options, results) &
      bind(c, name='quadrec_integrate_bessel_many')
      import
      include 'c_integrand.inc'
      integer(c_int), value :: family
      type(c_bessel), intent(in) :: weights(*)
      integer(c_size_t), value :: count
      real(c_double), value :: a, b
      type(c_result), intent(inout) :: results(*)
    end function c_integrate_bessel_many

    integer(c_int) function c_integrate_complex_bessel_many(f, data, family, weights, count, a, b, options, results) &
      bind(c, name='quadrec_integrate_complex_bessel_many')
      import
      include 'c_integrand.inc'
      integer(c_int), value :: family
      type(c_bessel), intent(in) :: weights(*)
      integer(c_size_t), value :: count
      real(c_double), value :: a, b
      type(c_complex_result), intent(inout) :: results(*)
    end function c_integrate_complex_bessel_many
  end interface
end module quadrec_c_interface
