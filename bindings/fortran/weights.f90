! The weights, and their forms in C.
module quadrec_weights
  use, intrinsic :: iso_c_binding, only: c_int
  use, intrinsic :: iso_fortran_env, only: real64
  use quadrec_c_interface, only: c_bessel, c_end_powers
  implicit none
  private
  public :: quadrec_cosine, quadrec_sine, quadrec_fourier, quadrec_end_powers, quadrec_bessel_j, quadrec_spherical_bessel
  public :: real_weight, vector_weight, bessel_weight, powers_to_c, bessel_kind, bessel_to_c

  ! These parents let one specific procedure take several weights.
  type, abstract :: real_weight
  end type real_weight

  type, abstract, extends(real_weight) :: vector_weight  ! a real weight that a vector can have
  end type vector_weight

  type, abstract, extends(real_weight) :: bessel_weight
  end type bessel_weight

  !> The weight cos(omega x). Either limit may be infinite if f dies away there.
  type, extends(vector_weight) :: quadrec_cosine
    real(real64) :: omega  !! the angular frequency
  end type quadrec_cosine

  !> The weight sin(omega x). Either limit may be infinite if f dies away there.
  type, extends(vector_weight) :: quadrec_sine
    real(real64) :: omega  !! the angular frequency
  end type quadrec_sine

  !> The weight exp(i omega x), which makes the result complex. Either limit may be infinite if f dies away there.
  type :: quadrec_fourier
    real(real64) :: omega  !! the angular frequency
  end type quadrec_fourier

  !> The weight J_nu(k x). Either limit may be infinite if the product dies away there.
  type, extends(bessel_weight) :: quadrec_bessel_j
    real(real64) :: nu  !! the order, from 0 to 10,000; it must be whole if k x can be negative
    real(real64) :: k  !! the wave number
  end type quadrec_bessel_j

  !> The weight j_l(k x), a spherical Bessel function. Either limit may be infinite if the product dies away there.
  type, extends(bessel_weight) :: quadrec_spherical_bessel
    integer :: l  !! the order, from 0 to 10,000
    real(real64) :: k  !! the wave number
  end type quadrec_spherical_bessel

  !> The weight `|x - a|**alpha |b - x|**beta`, times logarithms if asked. The limits must be finite.
  type, extends(vector_weight) :: quadrec_end_powers
    real(real64) :: alpha = 0  !! the power at a, above -1
    real(real64) :: beta = 0  !! the power at b, above -1
    logical :: log_a = .false.  !! whether to multiply by log |x - a|
    logical :: log_b = .false.  !! whether to multiply by log |b - x|
  end type quadrec_end_powers

  integer(c_int), parameter, public :: c_cosine = 1, c_sine = 2, c_fourier = 3

contains

  pure type(c_end_powers) function powers_to_c(weight)
    type(quadrec_end_powers), intent(in) :: weight
    powers_to_c = c_end_powers(weight%alpha, weight%beta, merge(1_c_int, 0_c_int, weight%log_a), &
                               merge(1_c_int, 0_c_int, weight%log_b))
  end function powers_to_c

  pure integer(c_int) function bessel_kind(weight)
    class(bessel_weight), intent(in) :: weight
    bessel_kind = 1
    select type (weight)
    class is (quadrec_spherical_bessel)
      bessel_kind = 2
    end select
  end function bessel_kind

  elemental type(c_bessel) function bessel_to_c(weight)
    class(bessel_weight), intent(in) :: weight
    bessel_to_c = c_bessel(-1, 0)
    select type (weight)
    class is (quadrec_bessel_j)
      bessel_to_c = c_bessel(weight%nu, weight%k)
    class is (quadrec_spherical_bessel)
      bessel_to_c = c_bessel(weight%l, weight%k)
    end select
  end function bessel_to_c
end module quadrec_weights
